import * as field from '../../core/config-fields.ts';

const DAY_MS = 86_400_000;

export interface HistorySettings {
  readonly retention: { readonly detailMs: number };
}

export const HISTORY_DEFAULTS: HistorySettings = { retention: { detailMs: 30 * DAY_MS } };

/** The keys of the NMS's file that are about history. */
export const HISTORY_FIELDS = {
  retention: field.refine(
    field.optional(field.duration({ minMs: DAY_MS, maxMs: 36_500 * DAY_MS }), HISTORY_DEFAULTS.retention.detailMs),
    (detailMs) => ({ detailMs }),
  ),
};
