import type { ParameterInfo } from '../../../nms/http/api.ts';
import { showValue } from './values.ts';

interface Altered {
  readonly at: string;
  readonly parameter?: string;
}

const AT_ONCE_MS = 1000;

/** What changed at once. `changes` are the oldest first. */
export function groupChanges<T extends Altered>(changes: readonly T[]): [T, ...T[]][] {
  const groups: [T, ...T[]][] = [];
  for (const change of changes) {
    const last = groups.at(-1);
    if (last && Date.parse(change.at) - Date.parse(last[0].at) < AT_ONCE_MS) last.push(change);
    else groups.push([change]);
  }
  return groups;
}

/** The cause comes first, since the catalog lists a parameter before those that follow from it. */
export function inCatalogOrder<T extends Altered>(
  group: readonly T[],
  catalog: readonly ParameterInfo[],
): (T & { rfcName: string; show(value?: number): string })[] {
  return catalog.flatMap(({ name, rfcName, unit }) =>
    group
      .filter(({ parameter }) => parameter === name)
      .map((change) => ({ ...change, rfcName, show: (value = 0) => showValue(unit, value) })),
  );
}
