/** The derived objects of Herberg's thesis, §9.8.2: for one router over time, and ranked across the mesh. */
import { Address } from '../../core/address.ts';
import { InputError } from '../../core/errors.ts';
import type { Measure, Ranking, Stability, Subject } from '../http/api.ts';
import { SUBJECT_MEASURES } from '../store/history/batch.ts';
import type { Digest } from '../store/history/digest.ts';
import { DETAIL_STEP_MS, type Span } from '../store/history/tiers.ts';
import type { Tally } from '../store/history/totals.ts';
import type { Store } from '../store/store.ts';
import {
  binSpan,
  digestOf,
  digestsOn,
  type Grid,
  gridOf,
  presentSpan,
  rateOf,
  sumOf,
  talliesOn,
  widen,
} from './grid.ts';
import { namesIn } from './names.ts';

const ROWS_WITH_WORST = 20;

export interface StabilityOptions {
  readonly measure: Measure;
  readonly bins: number;
  readonly subject?: Address;
}

export function stabilityOf(store: Store, routerId: number, range: Span, options: StabilityOptions): Stability {
  const { measure, subject } = options;
  const grid = gridOf(store, range, options.bins);
  const all = talliesOn(store, routerId, measure, grid);
  const counts = subject && countsOfSubject(store, routerId, measure, grid, subject);
  const tallies = counts ? all.map((tally, slot): Tally => ({ ...tally, count: counts[slot] ?? 0 })) : all;
  return {
    ...presentSpan(grid),
    measure,
    ...rateOf(sumOf(tallies)),
    binMs: grid.slotMs,
    bins: tallies.map((tally, slot) => ({ ...presentSpan(binSpan(grid, slot)), ...rateOf(tally) })),
    subjects: subjectsOf(store, routerId, measure, grid),
  };
}

export interface RankingOptions {
  readonly measure: Measure;
  readonly sort: 'count' | 'rise';
  readonly limit: number;
}

export function rankingOf(store: Store, range: Span, { measure, sort, limit }: RankingOptions): Ranking {
  const span = widen(store, range, DETAIL_STEP_MS);
  const earlier = widen(store, { fromMs: 2 * span.fromMs - span.toMs, toMs: span.fromMs }, DETAIL_STEP_MS);
  // Only a ranking by rise needs every router's past.
  const previous = sort === 'rise' ? store.totals.ofAll(measure, earlier) : undefined;
  const previousOf = (id: number): number | null => {
    const tally = previous?.get(id) ?? store.totals.between(id, measure, [earlier.fromMs, earlier.toMs])[0];
    return rateOf(tally as Tally).perMinute;
  };
  const rows: { id: number; tally: Tally; key: number }[] = [];
  const riseOf = (id: number, tally: Tally): number => {
    const [{ perMinute }, previousPerMinute] = [rateOf(tally), previousOf(id)];
    return perMinute === null || previousPerMinute === null ? -Number.MAX_VALUE : perMinute - previousPerMinute;
  };
  store.totals.ofAll(measure, span).forEach((tally, id) => {
    if (tally.count <= 0 && tally.observedMs <= 0) return;
    rows.push({ id, tally, key: sort === 'count' ? tally.count : riseOf(id, tally) });
  });
  const nameOf = namesIn(store);
  return {
    ...presentSpan(span),
    measure,
    total: rows.reduce((total, { tally }) => total + tally.count, 0),
    observedRouters: rows.length,
    routers: rows
      .sort((a, b) => b.key - a.key)
      .slice(0, limit)
      .map(({ id, tally }, rank) => ({
        ...nameOf(id),
        ...rateOf(tally),
        previousPerMinute: previousOf(id),
        worst: (rank < ROWS_WITH_WORST && tally.count && subjectsOf(store, id, measure, span)[0]) || null,
      })),
  };
}

function subjectsOf(store: Store, routerId: number, measure: Measure, span: Span): Subject[] {
  if (!SUBJECT_MEASURES.includes(measure)) return [];
  const subjects = new Map<string, Subject>();
  for (const [label, counts] of digestOf(store, routerId, [measure], span).of(measure)) {
    if (label === '') continue;
    const subject = identify(store, measure, Address.parse(label));
    const count = (subjects.get(subject.address)?.count ?? 0) + (counts.get(0) ?? 0);
    subjects.set(subject.address, { ...subject, count });
  }
  return [...subjects.values()].sort((a, b) => b.count - a.count || a.address.localeCompare(b.address));
}

/** A neighbor is one subject under all of its addresses. The 2-Hop Set has each address apart (RFC 6130 §7.2). */
function identify({ routers }: Store, measure: Measure, address: Address): Omit<Subject, 'count'> {
  const router = routers.byAddress(address);
  const isNeighbor = measure === 'neighbor-status' || measure === 'neighbor-link';
  return { address: (isNeighbor && router?.address) || `${address}`, name: router?.name ?? null };
}

function countsOfSubject(store: Store, routerId: number, measure: Measure, grid: Grid, subject: Address): number[] {
  if (!SUBJECT_MEASURES.includes(measure)) {
    throw new InputError(`subject goes only with the measures ${SUBJECT_MEASURES.join(', ')}.`);
  }
  const wanted = identify(store, measure, subject).address;
  const digests = digestsOn(store, routerId, [measure], grid);
  const labels = [...new Set(digests.flatMap((digest) => [...digest.of(measure).keys()]))].filter(
    (label) => label !== '' && identify(store, measure, Address.parse(label)).address === wanted,
  );
  const countIn = (digest: Digest): number =>
    labels.reduce((count, label) => count + (digest.of(measure).get(label)?.get(0) ?? 0), 0);
  return digests.map(countIn);
}
