/** The `duplicateAddresses` key of the agent's file. docs/duplicate-addresses.md describes it. */
import type { Field } from '../../../core/config.ts';
import * as field from '../../../core/config-fields.ts';
import { QUICK_INTERVAL_MS } from '../../extensions/duplicate-addresses/detector.ts';
import { DEFAULT_INTERVAL_MS } from '../../extensions/duplicate-addresses/duplicate-addresses.ts';

export interface DuplicatesConfig {
  readonly intervalMs: number;
}

const group = field.group({
  interval: field.optional(field.duration({ minMs: QUICK_INTERVAL_MS, maxMs: 600_000 }), DEFAULT_INTERVAL_MS),
});

/** Undefined while it is off. */
export const duplicatesField: Field<DuplicatesConfig | undefined> = (node) => {
  if (node.isGroup) return { intervalMs: group(node).interval };
  return field.optional(field.flag)(node) ? { intervalMs: DEFAULT_INTERVAL_MS } : undefined;
};
