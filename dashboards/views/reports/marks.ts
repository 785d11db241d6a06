import type { ParameterChanges, ParameterInfo } from '../../../nms/http/api.ts';
import type { Mark } from '../../history/annotations.ts';
import { showValue } from '../tuning/values.ts';

type Changes = ParameterChanges['changes'];

const AT_ONCE_MS = 1000;

/** One mark for what changed at once. The catalog lists a parameter before those that follow from it. */
export function marksOf(changes: Changes, catalog: readonly ParameterInfo[]): Mark[] {
  const groups: { atMs: number; members: Changes }[] = [];
  for (const change of changes) {
    const [atMs, last] = [Date.parse(change.at), groups.at(-1)];
    if (last && atMs - last.atMs < AT_ONCE_MS) last.members.push(change);
    else groups.push({ atMs, members: [change] });
  }
  return groups.map(({ atMs, members }) => {
    const [text = 'Parameters changed'] = catalog.flatMap(({ name, rfcName, unit }) =>
      members.filter(({ parameter }) => parameter === name).map(({ value }) => `${rfcName} ${showValue(unit, value)}`),
    );
    return { atMs, text };
  });
}
