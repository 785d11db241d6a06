/** Selects an MPR Set from a Neighbor Graph (RFC 7181 §18.2, §18.3 and Appendix B; RFC 7187). */
import type { Address } from '../../core/address.ts';
import { Heap } from '../../core/heap.ts';
import { WILL_ALWAYS } from '../../core/parameters.ts';
import type { NeighborTuple } from '../nhdp/tuples.ts';

/** An element x of N1. */
export interface Candidate {
  readonly neighbor: NeighborTuple;
  /** W(x). */
  readonly willingness: number;
  /** d1(x). */
  readonly metric: number;
  /** d2(x, y) for each y in N2(x). */
  readonly reaches: ReadonlyMap<Address, number>;
  /** It wins a tie, so that MPRs change only for a reason. */
  readonly isIncumbent: boolean;
}

export interface NeighborGraph {
  readonly candidates: readonly Candidate[];
  /** d1(y), where it is defined. */
  readonly direct: ReadonlyMap<Address, number>;
}

/** `isGiven` tells the members of I, which are MPRs for another reason. */
export function selectMprs(graph: NeighborGraph, isGiven: (x: Candidate) => boolean = () => false): Set<Candidate> {
  const needs = needsOf(graph);
  const serves = new Map<Candidate, Candidate[][]>(graph.candidates.map((x) => [x, []]));
  for (const best of needs) for (const x of best) serves.get(x)?.push(best);
  const servedBy = (x: Candidate): Candidate[][] => serves.get(x) ?? [];

  const selected = new Set<Candidate>();
  const unmet = new Set(needs);
  /** R(x, M). */
  const gain = new Map(graph.candidates.map((x) => [x, servedBy(x).length]));
  const select = (x: Candidate): void => {
    selected.add(x);
    for (const best of servedBy(x)) {
      if (unmet.delete(best)) for (const other of best) gain.set(other, (gain.get(other) ?? 0) - 1);
    }
  };

  // B.2 (1)
  const fixed = graph.candidates.filter((x) => x.willingness === WILL_ALWAYS || isGiven(x));
  for (const x of fixed) select(x);
  // (2)
  for (const [only, second] of needs) if (only && !second && !selected.has(only)) select(only);
  // (3)
  const rank = (a: Candidate, b: Candidate): number =>
    a.willingness - b.willingness ||
    (gain.get(a) ?? 0) - (gain.get(b) ?? 0) ||
    servedBy(a).length - servedBy(b).length ||
    Number(a.isIncumbent) - Number(b.isIncumbent);
  while (unmet.size > 0) {
    select(graph.candidates.filter((x) => gain.get(x)).reduce((best, x) => (rank(x, best) > 0 ? x : best)));
  }
  // (4)
  for (const x of [...selected].filter((one) => !fixed.includes(one)).sort(rank)) {
    if (servedBy(x).every((best) => best.some((other) => other !== x && selected.has(other)))) selected.delete(x);
  }
  return selected;
}

/** For each y in N, the elements of N1 through which it is nearest. */
function needsOf({ candidates, direct }: NeighborGraph): Candidate[][] {
  const needs = new Map<Address, { metric: number; best: Candidate[] }>();
  for (const x of candidates) {
    for (const [y, secondHop] of x.reaches) {
      const metric = x.metric + secondHop;
      if (metric >= (direct.get(y) ?? Infinity)) continue;
      const need = needs.get(y);
      if (!need || metric < need.metric) needs.set(y, { metric, best: [x] });
      else if (metric === need.metric) need.best.push(x);
    }
  }
  return [...needs.values()].map(({ best }) => best);
}

/** RFC 7187 §4: drops a routing MPR whose own link is worse than a chain of neighbors that ends in another MPR. */
export function dropBypassedMprs(candidates: readonly Candidate[], selected: Set<Candidate>): void {
  const byAddress = new Map(candidates.flatMap((x) => x.neighbor.addresses.map((address) => [address, x] as const)));
  const nearest = new Map([...selected].map((x) => [x, x.metric]));
  const queue = new Heap<Candidate>();
  const done = new Set<Candidate>();
  for (const x of selected) queue.push(x, x.metric);
  for (let x = queue.pop(); x; x = queue.pop()) {
    if (done.has(x)) continue;
    done.add(x);
    for (const [y, secondHop] of x.reaches) {
      const next = byAddress.get(y);
      const metric = (nearest.get(x) ?? Infinity) + secondHop;
      if (!next || metric >= (nearest.get(next) ?? next.metric)) continue;
      nearest.set(next, metric);
      queue.push(next, metric);
    }
  }
  for (const [x, metric] of nearest) if (metric < x.metric && x.willingness !== WILL_ALWAYS) selected.delete(x);
}
