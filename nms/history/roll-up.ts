/** Ages the history. Every step is a transaction of its own, after which each report is still right. */
import { ROWS_PER_STEP } from '../part.ts';
import { joinBatches } from '../store/history/batch.ts';
import { Digest, digestBatch } from '../store/history/digest.ts';
import { DIGEST_STEPS_MS } from '../store/history/digests.ts';
import {
  ceilTo,
  DAY_MS,
  DETAIL_STEP_MS,
  floorTo,
  type HorizonName,
  type Span,
  TIERS,
  type TierName,
} from '../store/history/tiers.ts';
import type { Store } from '../store/store.ts';
import type { Retention } from './settings.ts';

const BATCHES_PER_STEP = 120;
const LINKS_PER_STEP = 50;

/** A router that was cut off may tell of outages this late, and they still reach the totals by day. */
const LATEST_NEWS_MS = 7 * DAY_MS;

/** Pruning comes first, so that it makes room on a disk that is too full for the rest. */
export function* ageHistory(store: Store, retention: Retention, nowMs: number): Generator<void> {
  const thinnings = store.transaction(() => moveHorizons(store, retention, nowMs));
  const eventsFromMs = store.horizons.get('events');
  const routerIds = store.routers.ids();
  for (const id of routerIds) {
    store.transaction(() => pruneRouter(store, id));
    do yield;
    while (store.history.pruneEvents(id, eventsFromMs, ROWS_PER_STEP) > 0);
  }
  store.watches.prune(eventsFromMs);
  for (const { name, span, stepMs } of thinnings) {
    for (const id of routerIds) {
      store.transaction(() => {
        store.history.thinSamples(id, span, stepMs);
        if (stepMs > DETAIL_STEP_MS) store.totals.thin(id, span, stepMs);
      });
      yield;
    }
    store.horizons.set(`${name} thinned`, span.toMs);
  }
  for (const id of routerIds) {
    do yield;
    while (store.transaction(() => rollBatches(store, id)) === BATCHES_PER_STEP);
  }
  yield* rollLinks(store, nowMs);
}

interface Thinning {
  readonly name: TierName;
  readonly span: Span;
  readonly stepMs: number;
}

/** Reports leave a tier before its rows go. A horizon in the future comes from a wall clock that was wrong. */
function moveHorizons({ horizons }: Store, retention: Retention, nowMs: number): Thinning[] {
  const advance = (name: HorizonName, wantedMs: number): number => {
    const atMs = Math.max(0, wantedMs, horizons.get(name) > nowMs ? 0 : horizons.get(name));
    horizons.set(name, atMs);
    return atMs;
  };
  advance('events', nowMs - retention.eventsMs);
  return TIERS.flatMap(({ name }, index) => {
    const stepMs = TIERS[index + 1]?.stepMs;
    const toMs = advance(name, floorTo(nowMs - retention[`${name}Ms`], stepMs ?? DAY_MS));
    const fromMs = horizons.get(`${name} thinned`);
    return stepMs && fromMs !== toMs ? [{ name, span: { fromMs, toMs }, stepMs }] : [];
  });
}

function pruneRouter(store: Store, id: number): void {
  const { horizons } = store;
  store.batches.prune(id, horizons.get('packed'));
  for (const stepMs of DIGEST_STEPS_MS) {
    store.digests.prune(id, stepMs, horizons.get(TIERS.find((tier) => tier.stepMs === stepMs)?.name ?? 'daily'));
  }
  store.totals.prune(id, horizons.get('daily'));
  store.history.pruneSamples(id, horizons.get('daily'));
  store.marks.prune(id, horizons.get('events'));
}

/** Counts fresh batches into the digests of every step, and stores them again as one. Returns how many there were. */
function rollBatches(store: Store, id: number): number {
  const fresh = store.batches.takeFresh(id, BATCHES_PER_STEP);
  const batch = joinBatches(fresh);
  store.batches.add(id, batch, 'rolled');
  let buckets = new Map<number, Digest>();
  digestBatch(batch, (timeMs) => bucketIn(buckets, floorTo(timeMs, DETAIL_STEP_MS)));
  for (const [index, stepMs] of DIGEST_STEPS_MS.entries()) {
    const nextStepMs = DIGEST_STEPS_MS[index + 1];
    const coarser = new Map<number, Digest>();
    for (const [fromMs, digest] of buckets) {
      if (nextStepMs) bucketIn(coarser, floorTo(fromMs, nextStepMs)).add(digest);
      store.digests.add(id, stepMs, fromMs, digest);
    }
    buckets = coarser;
  }
  return fresh.length;
}

function bucketIn(buckets: Map<number, Digest>, fromMs: number): Digest {
  let digest = buckets.get(fromMs);
  if (!digest) {
    digest = new Digest();
    buckets.set(fromMs, digest);
  }
  return digest;
}

function* rollLinks(store: Store, nowMs: number): Generator<void> {
  const { linkDays, horizons } = store;
  const toMs = floorTo(nowMs, DAY_MS);
  const keptFromMs = ceilTo(horizons.get('events'), DAY_MS);
  const doneMs = horizons.get('link days') || floorTo(linkDays.firstOutageMs() ?? nowMs, DAY_MS);
  const fromMs = Math.max(keptFromMs, Math.min(doneMs, toMs - LATEST_NEWS_MS));
  const ids = linkDays.ids();
  for (let start = 0; start < ids.length; start += LINKS_PER_STEP) {
    const some = ids.slice(start, start + LINKS_PER_STEP);
    store.transaction(() => {
      linkDays.rollUp(some[0] as number, some.at(-1) as number, { fromMs, toMs });
      for (const id of some) linkDays.prune(id, keptFromMs);
    });
    yield;
  }
  horizons.set('link days', toMs);
}
