import type { Change } from '../http/api.ts';
import { iso } from '../http/time.ts';
import type { ChangeRecord } from '../store/changes/changes.ts';

export function presentChange({ id, atMs, set, results }: ChangeRecord): Change {
  const applied = results.filter(({ outcome }) => outcome === 'applied').length;
  const telling = results.find(({ outcome }) => outcome !== 'applied') ?? (applied === 1 ? results[0] : undefined);
  const tally = results.length === 1 ? [] : [`Applied on ${applied} of ${results.length} routers.`];
  const message = [...tally, ...(telling ? [`${telling.name}: ${telling.message}`] : [])].join(' ');
  return { id, at: iso(atMs), set, message, results };
}
