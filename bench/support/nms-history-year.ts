/** Makes the database that nms-history.ts measures: a busy mesh after a year. */
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { Address, FAMILIES } from '../../core/address.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import type { RouterEvent } from '../../mibs/report/events.ts';
import type { TimedEvent } from '../../nms/collect/observation.ts';
import { recordPoll } from '../../nms/history/record.ts';
import { ageHistory } from '../../nms/history/roll-up.ts';
import { HISTORY_DEFAULTS } from '../../nms/history/settings.ts';
import { MEASURES } from '../../nms/http/api.ts';
import { digestOf } from '../../nms/reports/grid.ts';
import { DATABASE_FILE } from '../../nms/store/database.ts';
import { piecesOf } from '../../nms/store/history/batch.ts';
import { DIGEST_STEPS_MS } from '../../nms/store/history/digests.ts';
import type { Sample } from '../../nms/store/history/history.ts';
import { DAY_MS, DETAIL_STEP_MS, floorTo, HOUR_MS, MINUTE_MS, type Span } from '../../nms/store/history/tiers.ts';
import { openStore, type Store } from '../../nms/store/store.ts';

export const NOW_MS = Date.parse('2027-01-01T20:00:00Z');
export const START_MS = floorTo(NOW_MS - 365 * DAY_MS, DAY_MS);

/** Only these have the tables that no mesh-wide report reads for every router. They lead every ranking. */
export const FULL_ROUTERS = 20;
export const SAMPLED_TABLES = ['samples', 'batches', 'digests', 'neighbor_events'];

const OUTAGES_PER_LINK_AND_DAY = 4;
const random = seededRandom(1);

export const addressOf = (n: number): Address => Address.parse(`10.0.${n >> 8}.${n & 255}`);
const some = (count: number): Address => addressOf(2 + randomBelow(random, count));

/** Two dual-stack radios at the default intervals, four neighbors and thirty 2-hop addresses. */
const SOURCES: readonly (readonly [everyMs: number, event: (triggered: boolean) => RouterEvent])[] = [
  ...FAMILIES.flatMap((family) => [
    [2000, (triggered: boolean): RouterEvent => ({ kind: 'hello', family, ifIndex: 1, triggered })] as const,
    [2000, (triggered: boolean): RouterEvent => ({ kind: 'hello', family, ifIndex: 2, triggered })] as const,
    [5000, (triggered: boolean): RouterEvent => ({ kind: 'tc', family, triggered })] as const,
    [10_000, (): RouterEvent => ({ kind: 'routes', family })] as const,
    [2 * MINUTE_MS, (): RouterEvent => ({ kind: 'mprs', family })] as const,
  ]),
  [
    45 * MINUTE_MS,
    () => ({ kind: 'neighbor', neighbor: some(4), previous: 'symmetric', state: 'down', cause: 'timedOut' }),
  ],
  [3 * MINUTE_MS, (up) => ({ kind: 'twoHop', address: some(30), up, via: some(4) })],
  [10 * MINUTE_MS, () => ({ kind: 'twoHopVia', address: some(30), from: some(4), to: some(4) })],
];

function sampleOf(span: Span): Sample {
  const count = (everyMs: number): number => Math.round(((span.toMs - span.fromMs) / everyMs) * (0.9 + random() / 5));
  return {
    ...span,
    ...{ periodicHellos: count(440), triggeredHellos: count(20_000), periodicTcs: count(2200) },
    ...{ triggeredTcs: count(100_000), forwardedTcs: count(50), neighborChanges: count(45 * MINUTE_MS) },
    ...{ routeRecalculations: count(5000), mprRecalculations: count(MINUTE_MS) },
    ...{ helloIntervalMs: 2000, symmetricNeighbors: 4, asymmetricNeighbors: 0 },
  };
}

/** One for each minute of the span. */
export function* pollsIn(span: Span): Generator<Parameters<typeof recordPoll>[2]> {
  const dueMs = SOURCES.map(([everyMs]) => span.fromMs + 1 + randomBelow(random, everyMs));
  for (const minute of piecesOf(span, MINUTE_MS)) {
    const events: TimedEvent[] = [];
    for (const [index, [everyMs, eventOf]] of SOURCES.entries()) {
      for (let atMs = dueMs[index] as number; atMs <= minute.toMs; dueMs[index] = atMs) {
        const triggered = random() < 0.02;
        events.push({ ...eventOf(triggered), atMs });
        atMs += Math.round(everyMs * (1 - random() * (triggered ? 0.75 : 0.25)));
      }
    }
    const log = { ...minute, events: events.sort((a, b) => a.atMs - b.atMs), gaps: [] };
    yield { atMs: minute.toMs, previousMs: minute.fromMs, startedMs: 0, log, samples: [sampleOf(minute)] };
  }
}

/** Router 1's last days are polled minute by minute. Its earlier days repeat the first of those. */
function liveOneYear(store: Store): void {
  const polledFromMs = floorTo(NOW_MS, DAY_MS) - 2 * DAY_MS;
  const earlier = { fromMs: START_MS, toMs: polledFromMs };
  for (const span of piecesOf(earlier, DETAIL_STEP_MS)) store.history.addSample(1, sampleOf(span));
  for (const day of piecesOf(earlier, DAY_MS)) {
    const spreads = MEASURES.map((measure) => ({
      ...day,
      measure,
      count: measure.includes('periodic') ? 150_000 : 3000,
    }));
    store.totals.add(1, { known: [{ ...day, measures: 2 ** MEASURES.length - 1 }], runs: [], spreads });
  }
  for (const poll of pollsIn({ fromMs: polledFromMs, toMs: NOW_MS })) {
    recordPoll(store, 1, poll);
    if (poll.atMs % HOUR_MS === 0) Array.from(ageHistory(store, HISTORY_DEFAULTS.retention, poll.atMs));
  }
  for (const stepMs of DIGEST_STEPS_MS) {
    const keptMs = { [DETAIL_STEP_MS]: store.horizons.get('detail'), [HOUR_MS]: store.horizons.get('hourly') }[stepMs];
    for (const { fromMs } of piecesOf({ ...earlier, fromMs: keptMs ?? START_MS }, stepMs)) {
      const modelMs = polledFromMs + (fromMs % DAY_MS);
      const model = digestOf(store, 1, MEASURES, { fromMs: modelMs, toMs: modelMs + Math.min(stepMs, 2 * DAY_MS) });
      store.digests.add(1, stepMs, floorTo(fromMs, stepMs), model);
    }
  }
  for (let atMs = START_MS; atMs < NOW_MS; atMs += DAY_MS / (2 * 4 * OUTAGES_PER_LINK_AND_DAY)) {
    store.history.addEvent(1, atMs, 2 + randomBelow(random, 4), random() < 0.5 ? 'symmetric' : 'down', 'timedOut');
  }
}

function copyToOthers(db: Sqlite.Database, table: string, routers: number): void {
  const all = db.prepare('SELECT name FROM pragma_table_info(?)').pluck().all(table) as string[];
  const columns = all.filter((column) => column !== 'id' && column !== 'router_id');
  const copy = db.prepare(
    `INSERT INTO ${table} (router_id, ${columns}) SELECT ?, ${columns} FROM ${table} WHERE router_id = 1`,
  );
  for (let id = 2; id <= routers; id++) copy.run(id);
}

/** Every link drops several times a day, and every router once a week. */
function addOutages(db: Sqlite.Database): void {
  const times = (everyMs: number): string => `WITH RECURSIVE times (ms) AS
    (SELECT ${START_MS} UNION ALL SELECT ms + ${everyMs} FROM times WHERE ms + ${2 * everyMs} < ${NOW_MS})`;
  db.exec(`${times(DAY_MS / OUTAGES_PER_LINK_AND_DAY)}
    INSERT INTO outages (link_id, lost_ms, earliest_ms, latest_ms, over_by_ms, cause, seen_by_a, seen_by_b)
    SELECT id, ms + id, ms + id, ms + id, ms + 30 * id, 'timedOut', 1, 1 FROM links CROSS JOIN times;
    ${times(7 * DAY_MS)} INSERT INTO router_outages SELECT id, ms + id, ms + 900 * id, 1 FROM routers CROSS JOIN times;
    INSERT INTO link_states SELECT link_id, lost_ms, 'down' FROM outages UNION ALL SELECT link_id, over_by_ms, 'up' FROM outages`);
}

export function makeYear(dataDir: string, routers: number, haveAgents: boolean): void {
  const store = openStore(dataDir);
  store.transaction(() => {
    for (let n = 1; n <= Math.max(routers, 32); n++) {
      const id = store.routers.add(addressOf(n), START_MS);
      if (haveAgents) store.states.addForRouter(id, START_MS, 'up');
    }
    liveOneYear(store);
    for (let id = 2; id <= routers; id++) {
      const peers = Array.from({ length: 1 + (id % 3) }, () => Math.max(1, id - 1 - randomBelow(random, 30)));
      for (const peer of new Set(peers)) store.links.add(id, peer, START_MS);
    }
    for (const month of piecesOf({ fromMs: START_MS, toMs: NOW_MS }, 30 * DAY_MS)) {
      store.watches.begin(month.fromMs + MINUTE_MS);
      store.watches.extend(month.toMs);
    }
    store.horizons.set('link days', 0);
  });
  store.database.close();
  const db = new Sqlite(join(dataDir, DATABASE_FILE));
  db.exec('PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF');
  db.unsafeMode().pragma('journal_mode = OFF');
  copyToOthers(db, 'totals', routers);
  for (const table of SAMPLED_TABLES) copyToOthers(db, table, FULL_ROUTERS);
  addOutages(db);
  db.close();
}
