import type { ParameterChanges, ParameterInfo } from '../../../nms/http/api.ts';
import type { Mark } from '../../history/annotations.ts';
import { groupChanges, inCatalogOrder } from '../tuning/together.ts';

/** One mark for what changed at once. */
export function marksOf(changes: ParameterChanges['changes'], catalog: readonly ParameterInfo[]): Mark[] {
  return groupChanges(changes).map((group) => {
    const [cause] = inCatalogOrder(group, catalog);
    const text = cause ? `${cause.rfcName} ${cause.show(cause.value)}` : 'Parameters changed';
    return { atMs: Date.parse(group[0].at), text };
  });
}
