/** Tells the losses that a router caused, by restarting or by going off the air, from those that are its links' own. */
import type { Restarts } from '../../store/alerts/clues.ts';
import type { LinkRecord } from '../../store/mesh/links.ts';
import type { Outage } from '../../store/mesh/outages.ts';

/** All neighbors count their hold time from the same last HELLO, so they miss a router at nearly the same moment. */
const TOGETHER_MS = 3000;

/** After a quick restart, neighbors drop the link only when its hold time is over. */
const NOTICED_WITHIN_MS = 30_000;

/** One of the router's links. */
export interface Spoke {
  readonly link: LinkRecord;
  readonly losses: readonly Outage[];
  /** When its far end last answered; 0 if it never has. */
  readonly heardMs: number;
}

export interface Suspect {
  readonly heardMs: number;
  readonly restarts: readonly Restarts[];
  readonly spokes: readonly Spoke[];
}

export interface Blame {
  /** When the router dropped out, in order. */
  readonly dropTimesMs: readonly number[];
  readonly losses: ReadonlySet<Outage>;
}

export function blame(suspect: Suspect): Blame {
  const { restarts, spokes } = suspect;
  const blamed = spokes.map((spoke) => blamedLosses(suspect, spoke));
  const busiest = longest(blamed);
  const told = restarts.flatMap((span) => datesOf(span, busiest));
  const untold = busiest
    .filter((loss, position) => !isAtRestart(restarts, loss) || isNews(suspect, loss, busiest[position - 1]))
    .map(({ lostMs }) => lostMs);
  // An agent that loses its count of boots tells of one restart, however many there were.
  const seen = longest(spokes.map((spoke) => spoke.losses.filter((loss) => fellTogether(suspect, spoke, loss))));
  const dropTimesMs = longest([[...told, ...untold], seen.map(({ lostMs }) => lostMs)]).toSorted((a, b) => a - b);
  return { dropTimesMs, losses: new Set(blamed.flat()) };
}

function blamedLosses(suspect: Suspect, spoke: Spoke): Outage[] {
  let wasBlamed = false;
  return spoke.losses.filter((loss, position) => {
    // Until the router or another neighbor says otherwise, it has done again what it did last time.
    const isPresumed = wasBlamed && suspect.heardMs < loss.latestMs && !anyStayedUp(suspect, spoke, loss);
    const isTold = isAtRestart(suspect.restarts, loss) && !isNews(suspect, loss, spoke.losses[position - 1]);
    wasBlamed = isPresumed || isTold || fellTogether(suspect, spoke, loss);
    return wasBlamed;
  });
}

function isAtRestart(restarts: readonly Restarts[], loss: Outage): boolean {
  return restarts.some(
    ({ earliestMs, startedMs }) => loss.latestMs >= earliestMs && loss.earliestMs <= startedMs + NOTICED_WITHIN_MS,
  );
}

/** The link was back after the last restart when the router was last heard, so that restart is not this loss. */
function isNews({ heardMs, restarts }: Suspect, loss: Outage, previous: Outage | undefined): boolean {
  const backMs = previous?.overByMs ?? Infinity;
  return backMs >= (restarts.at(-1)?.startedMs ?? 0) && backMs <= heardMs && heardMs < loss.earliestMs;
}

function ranThrough({ heardMs, restarts }: Suspect, loss: Outage): boolean {
  return heardMs >= loss.latestMs && !isAtRestart(restarts, loss);
}

function fellTogether(suspect: Suspect, spoke: Spoke, loss: Outage): boolean {
  const others = suspect.spokes.filter(
    (other) =>
      other !== spoke &&
      other.losses.some(
        ({ earliestMs, latestMs }) =>
          earliestMs - TOGETHER_MS <= loss.latestMs && latestMs + TOGETHER_MS >= loss.earliestMs,
      ),
  );
  // Two links of a router that kept running may fail together by chance. Three hardly do.
  return others.length >= (ranThrough(suspect, loss) ? 2 : 1) && !anyStayedUp(suspect, spoke, loss);
}

function anyStayedUp(suspect: Suspect, spoke: Spoke, loss: Outage): boolean {
  const [fromMs, toMs] = [loss.earliestMs - TOGETHER_MS, loss.latestMs + TOGETHER_MS];
  const ownWordMs = ranThrough(suspect, loss) ? suspect.heardMs : 0;
  return suspect.spokes.some((other) => {
    if (other === spoke || Math.max(other.heardMs, ownWordMs) < toMs) return false;
    if (other.losses.some(({ earliestMs, overByMs }) => earliestMs <= toMs && (overByMs ?? Infinity) >= fromMs)) {
      return false;
    }
    const { state, sinceMs } = other.link;
    return state === 'up' ? sinceMs <= fromMs || other.losses.length > 0 : sinceMs > toMs;
  });
}

/** A router knows only when it started last. Its neighbors' losses date the times before, if they saw them all. */
function datesOf({ earliestMs, startedMs, count }: Restarts, losses: readonly Outage[]): number[] {
  const seen = losses.map(({ lostMs }) => lostMs).filter((lostMs) => lostMs >= earliestMs && lostMs <= startedMs);
  if (seen.length >= count) return seen.slice(-count);
  return Array.from({ length: count }, (_, n) => Math.round(startedMs - (n * (startedMs - earliestMs)) / count));
}

/** The first, of several as long. */
function longest<T>(lists: readonly (readonly T[])[]): readonly T[] {
  return lists.reduce((best, list) => (list.length > best.length ? list : best), []);
}
