/** What the history says of each link. */
import { componentsOf, graphOf } from '../changes/graph.ts';
import type { Context } from '../context.ts';
import type { Advice, AdviceKind, ChangeRequest, LinkEvidence } from '../http/api.ts';
import { iso } from '../http/time.ts';
import type { LinkRecord } from '../store/mesh/links.ts';
import type { OutageRecord } from '../store/mesh/outages.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';

/** One direction of a link. */
export interface Direction {
  readonly from: RouterRecord;
  readonly to: RouterRecord;
  readonly quality: number | null;
}

export interface LinkFinding extends Pick<LinkRecord, 'aId' | 'bId' | 'state'> {
  readonly directions: readonly [aToB: Direction, bToA: Direction];
  /** The start of the period, or the end of the last change to either router. */
  readonly sinceMs: number;
  /** Since then, without those that a restart explains. */
  readonly outages: readonly OutageRecord[];
  readonly isFlapping: boolean;
  /** Up, good, and never lost in the whole period. No advice gives up such a link. */
  readonly isSteady: boolean;
  /** Steady links join its ends. So any number of dispensable links can go together, and nobody is cut off. */
  readonly isDispensable: boolean;
}

export interface Findings {
  readonly fromMs: number;
  readonly nowMs: number;
  readonly routers: readonly RouterRecord[];
  readonly links: readonly LinkFinding[];
  linksOf(routerId: number): readonly LinkFinding[];
  /** Infinity while a change is running. */
  changedMs(routerId: number): number;
}

/** From this quality a link counts as good. It is also the HYST_ACCEPT that is advised. */
export const GOOD_QUALITY = 0.9;

const FLAPPING_FROM = 3;
const FLAPPING_GAP_MS = 2 * 3_600_000;
/** A link that has only just come has not shown that it is steady. */
const STEADY_AFTER_MS = 120_000;
const MOST_OUTAGES = 1000;

/** `relays` is false for a router that is known not to carry others' traffic. */
export function find({ store, clock }: Context, fromMs: number, relays: (routerId: number) => boolean): Findings {
  const nowMs = clock.wallTime();
  const routers = new Map(store.routers.all().map((router) => [router.id, router]));
  const changes = store.changeResults.lastChangedMs();
  const changedMs = (id: number): number => changes.get(id) ?? 0;
  const direction = (fromId: number, toId: number): Direction => ({
    from: routers.get(fromId) as RouterRecord,
    to: routers.get(toId) as RouterRecord,
    quality: store.meanQualities.of(toId, fromId),
  });
  const judged = store.links.all().map(({ id, aId, bId, state, foundMs }) => {
    const directions = [direction(aId, bId), direction(bId, aId)] as const;
    const all = store.outages
      .between(id, fromMs, nowMs, MOST_OUTAGES)
      .filter(({ cause, lostMs }) => lostMs >= fromMs && cause !== 'restart' && cause !== 'goodbye');
    const sinceMs = Math.max(fromMs, foundMs, ...[aId, bId].map(changedMs).filter(Number.isFinite));
    const outages = all.filter(({ lostMs }) => lostMs >= sinceMs);
    const isGood = directions.every(({ quality }) => (quality ?? 1) >= GOOD_QUALITY);
    const isSteady =
      state === 'up' && isGood && all.length === 0 && nowMs - Math.max(fromMs, foundMs) >= STEADY_AFTER_MS;
    return { aId, bId, state, directions, sinceMs, outages, isFlapping: isFlapping(outages, nowMs), isSteady };
  });
  const backbone = componentsOf(
    graphOf(judged.filter(({ isSteady, aId, bId }) => isSteady && relays(aId) && relays(bId))),
  );
  const links = judged.map((link) => ({
    ...link,
    isDispensable: !link.isSteady && backbone.has(link.aId) && backbone.get(link.aId) === backbone.get(link.bId),
  }));
  const byRouter = new Map([...routers.keys()].map((id): [number, LinkFinding[]] => [id, []]));
  for (const link of links) for (const id of [link.aId, link.bId]) byRouter.get(id)?.push(link);
  return { fromMs, nowMs, routers: [...routers.values()], links, linksOf: (id) => byRouter.get(id) ?? [], changedMs };
}

/** Lost at least three times, and once in two hours on average, counted up to now from any of those times. */
function isFlapping(outages: readonly OutageRecord[], nowMs: number): boolean {
  return outages.some(({ lostMs }, position) => {
    const count = outages.length - position;
    return count >= FLAPPING_FROM && nowMs - lostMs <= count * FLAPPING_GAP_MS;
  });
}

export interface Proposal extends Pick<Advice, 'title' | 'finding' | 'effect' | 'cost'> {
  readonly routers: readonly RouterRecord[];
  readonly links: readonly LinkFinding[];
  readonly change: Omit<ChangeRequest, 'routers' | 'note'> | null;
}

export function adviceOf(kind: AdviceKind, { routers, links, change, ...words }: Proposal): Advice {
  const evidence = [...new Set(links)].sort((a, b) => b.outages.length - a.outages.length);
  const note = `Advice: ${words.title}`.slice(0, 500);
  return {
    id: `${kind}-${Math.min(...routers.map(({ id }) => id))}`,
    kind,
    ...words,
    routers: routers.map(named),
    evidence: evidence.map(evidenceOf),
    change: change && { routers: routers.map(({ address }) => address), ...change, note },
  };
}

export function named({ address, name }: RouterRecord): Advice['routers'][number] {
  return { address, name };
}

function evidenceOf({ directions: [aToB, bToA], outages, sinceMs, isDispensable }: LinkFinding): LinkEvidence {
  const shown = ({ quality }: Direction): number | null => quality && Number(quality.toFixed(2));
  return {
    a: named(aToB.from),
    b: named(aToB.to),
    outages: outages.length,
    since: iso(sinceMs),
    aToBQuality: shown(aToB),
    bToAQuality: shown(bToA),
    dispensable: isDispensable,
  };
}
