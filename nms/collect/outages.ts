import type { Context } from '../context.ts';
import type { OutageCause } from '../http/api.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import type { Outage } from '../store/mesh/outages.ts';

/** The two ends notice one outage at slightly different times, and their answers take time to arrive. */
const SKEW_MS = { recorded: 1000, polled: 5000 };

/** The later of these explains the earlier: an end that restarts makes the other time out. */
const CAUSES: readonly OutageCause[] = [
  'unknown',
  'withdrawn',
  'reportedLost',
  'timedOut',
  'linkQuality',
  'interfaceGone',
  'goodbye',
  'restart',
];

const widthOf = ({ earliestMs, latestMs }: Outage): number => latestMs - earliestMs;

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
    const skewMs = widthOf(outage) === 0 ? SKEW_MS.recorded : SKEW_MS.polled;
    const untilMs = (outage.overByMs ?? clock.wallTime()) + skewMs;
    const twin = store.outages.firstUnseenBy(end, link.id, outage.earliestMs - skewMs, untilMs);
    if (!twin) {
      store.outages.add(end, link.id, outage);
      added++;
      return outage;
    }
    const joined = join(twin, outage);
    store.outages.confirm(end, twin.id, joined);
    return joined;
  });
  if (outages.length > 0) events.outages.emit(link, added);
  return known;
}

/** The sharper times win, and of two that are recorded the earlier. */
function join(one: Outage, other: Outage): Outage {
  const order = widthOf(one) - widthOf(other) || (widthOf(one) === 0 ? one.lostMs - other.lostMs : 0);
  const [{ lostMs, earliestMs, latestMs, overByMs }, second] = order <= 0 ? [one, other] : [other, one];
  const overMs = overByMs ?? second.overByMs;
  const cause = CAUSES.indexOf(one.cause) > CAUSES.indexOf(other.cause) ? one.cause : other.cause;
  return { lostMs, earliestMs, latestMs, overByMs: overMs && Math.max(overMs, lostMs), cause };
}
