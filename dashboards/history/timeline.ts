/** A router's past as spans of time, in which what is not known stays unknown. */
import type {
  History,
  HistorySample,
  Neighbor,
  NeighborEvent,
  NeighborState,
  RouterSummary,
} from '../../nms/http/api.ts';

export interface Past {
  readonly history: History;
  readonly events: readonly NeighborEvent[];
  /** The NMS's time when this was asked for. */
  readonly atMs: number;
}

export interface Span {
  readonly fromMs: number;
  readonly toMs: number;
}

export type Sample = Span & Omit<HistorySample, 'from' | 'to'>;

export interface Timeline extends Span {
  readonly samples: readonly Sample[];
  /** When nothing was heard from the router. */
  readonly gaps: readonly Span[];
  readonly events: readonly NeighborEvent[];
}

export interface StateSpan extends Span {
  readonly state: NeighborState | 'unknown';
}

export interface Headcount extends Span {
  readonly symmetric: number;
  readonly asymmetric: number;
}

type KnownNeighbor = Pick<Neighbor, 'address' | 'state' | 'since'>;

const SHORTEST_MS = 60_000;

/** It begins with the first thing known, so that a young history is not squeezed into a corner. */
export function timelineOf({ state }: Pick<RouterSummary, 'state'>, { history, events, atMs: toMs }: Past): Timeline {
  const samples = history.samples.map(({ from, to, ...rest }) => ({
    fromMs: Date.parse(from),
    toMs: Date.parse(to),
    ...rest,
  }));
  const firstKnownMs = Math.min(samples[0]?.fromMs ?? toMs, events[0] ? Date.parse(events[0].at) : toMs);
  const fromMs = Math.min(toMs - SHORTEST_MS, Math.max(Date.parse(history.from), firstKnownMs));
  const gaps: Span[] = [];
  let knownToMs = fromMs;
  for (const sample of samples) {
    if (sample.fromMs > knownToMs) gaps.push({ fromMs: knownToMs, toMs: sample.fromMs });
    knownToMs = sample.toMs;
  }
  // The time since the last poll of a router that is up is no gap: the next poll will cover it.
  if (state === 'unreachable' && knownToMs < toMs) gaps.push({ fromMs: knownToMs, toMs });
  return { fromMs, toMs, samples, gaps: state === 'unmanaged' ? [] : gaps, events };
}

/** One neighbor's states, from the timeline's start to its end. In a gap, only a recorded loss is believed. */
export function statesOf(timeline: Timeline, neighbor: KnownNeighbor): StateSpan[] {
  const events = timeline.events.filter((event) => event.neighbor === neighbor.address);
  // The other end may have told of a change that this router could not.
  const isUntold = (events.at(-1)?.at ?? '') < neighbor.since && events.at(-1)?.state !== neighbor.state;
  const changes = [...events, ...(isUntold ? [{ at: neighbor.since, state: neighbor.state }] : [])].map(
    ({ at, state }) => ({ atMs: Date.parse(at), state }),
  );
  const edges = [timeline, ...timeline.gaps].flatMap(({ fromMs, toMs }) => [fromMs, toMs]);
  const cuts = [...new Set([...edges, ...changes.map(({ atMs }) => atMs)])]
    .filter((timeMs) => timeMs >= timeline.fromMs && timeMs <= timeline.toMs)
    .sort((a, b) => a - b);
  const spans: StateSpan[] = [];
  let next = 0;
  for (const [index, toMs] of cuts.slice(1).entries()) {
    const fromMs = cuts[index] as number;
    while ((changes[next]?.atMs ?? Infinity) <= fromMs) next++;
    const recorded = changes[next - 1]?.state ?? 'unknown';
    const isInGap = timeline.gaps.some((gap) => gap.fromMs <= fromMs && fromMs < gap.toMs);
    const state = isInGap && recorded !== 'down' ? 'unknown' : recorded;
    const extended = spans.at(-1)?.state === state ? spans.pop() : undefined;
    spans.push({ fromMs: extended?.fromMs ?? fromMs, toMs, state });
  }
  return spans;
}

const SEVERITY: readonly StateSpan['state'][] = ['unknown', 'symmetric', 'asymmetric', 'down'];

/** Cuts the time into equal slots. Each takes the worst state in it, so that no outage is too short to be seen. */
export function slotsOf({ fromMs, toMs }: Span, spans: readonly StateSpan[], count: number): StateSpan[] {
  return Array.from({ length: count }, (_, index) => {
    const slot = {
      fromMs: fromMs + ((toMs - fromMs) * index) / count,
      toMs: fromMs + ((toMs - fromMs) * (index + 1)) / count,
    };
    const within = spans.filter((span) => span.fromMs < slot.toMs && span.toMs > slot.fromMs);
    return { ...slot, state: SEVERITY.findLast((state) => within.some((span) => span.state === state)) ?? 'unknown' };
  });
}

/** In each slot, how many neighbors were up throughout, and how many were one-way. Slots with no data are left out. */
export function headcountsOf(timeline: Timeline, neighbors: readonly KnownNeighbor[], count: number): Headcount[] {
  const strips = neighbors.map((neighbor) => slotsOf(timeline, statesOf(timeline, neighbor), count));
  return (strips[0] ?? []).flatMap(({ fromMs, toMs }, index) => {
    const inState = (state: StateSpan['state']): number =>
      strips.filter((slots) => slots[index]?.state === state).length;
    const isUnknown =
      inState('unknown') === strips.length || timeline.gaps.some((gap) => gap.fromMs <= fromMs && toMs <= gap.toMs);
    return isUnknown ? [] : [{ fromMs, toMs, symmetric: inState('symmetric'), asymmetric: inState('asymmetric') }];
  });
}

/** The share of the known time in which the link was symmetric, and how often it stopped being so. */
export function uptimeOf(spans: readonly StateSpan[]): { share?: number; drops: number } {
  const known = spans.filter(({ state }) => state !== 'unknown');
  const total = (some: StateSpan[]): number => some.reduce((sum, { fromMs, toMs }) => sum + toMs - fromMs, 0);
  const drops = known.filter(
    ({ state }, index) => state !== 'symmetric' && known[index - 1]?.state === 'symmetric',
  ).length;
  return {
    share: known.length > 0 ? total(known.filter(({ state }) => state === 'symmetric')) / total(known) : undefined,
    drops,
  };
}
