import type { Context } from '../context.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import type { Outage } from '../store/mesh/outages.ts';

/** The two ends notice one outage at slightly different times, and their answers take time to arrive. */
const SKEW_MS = 5000;

/**
 * Takes one end's outages, in order. Each is paired with one that the other end alone has reported for the same time,
 * if there is any, so the link's count is the greater of the two ends' and not their sum. Returns each outage as it is
 * now best known.
 */
export function pairOutages(
  context: Context,
  link: LinkRecord,
  routerId: number,
  outages: readonly Outage[],
): Outage[] {
  const { store, clock, events } = context;
  const end = routerId === link.aId ? 'a' : 'b';
  let added = 0;
  const known = outages.map((outage) => {
    const untilMs = (outage.overByMs ?? clock.wallTime()) + SKEW_MS;
    const twin = store.outages.firstUnseenBy(end, link.id, outage.earliestMs - SKEW_MS, untilMs);
    if (!twin) {
      store.outages.add(end, link.id, outage);
      added++;
      return outage;
    }
    const sharper = twin.latestMs - twin.earliestMs <= outage.latestMs - outage.earliestMs ? twin : outage;
    const joined = { ...sharper, overByMs: twin.overByMs ?? outage.overByMs };
    store.outages.confirm(twin.id, joined);
    return joined;
  });
  if (outages.length > 0) events.outages.emit(link, added);
  return known;
}
