/**
 * The size of a year's history, the time of each report over HTTP, and the cost of a poll and of upkeep.
 * Usage: tsx bench/nms-history.ts [ROUTERS [unmanaged]]. It needs about 2 GB in the temporary folder for 1,000 routers.
 * With `unmanaged`, the links count as known from TCs alone, as in a mesh of olsrd2.
 */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { systemClock } from '../core/clock.ts';
import { recordPoll } from '../nms/history/record.ts';
import { ageHistory } from '../nms/history/roll-up.ts';
import { HISTORY_DEFAULTS } from '../nms/history/settings.ts';
import { iso } from '../nms/http/time.ts';
import { createNms } from '../nms/nms.ts';
import { DATABASE_FILE } from '../nms/store/database.ts';
import { DAY_MS, HOUR_MS } from '../nms/store/history/tiers.ts';
import { openStore, type Store } from '../nms/store/store.ts';
import { addressOf, FULL_ROUTERS, makeYear, NOW_MS, pollsIn, SAMPLED_TABLES } from './support/nms-history-year.ts';

const ROUTERS = Math.max(FULL_ROUTERS, Number(process.argv[2] ?? 1000));
const RANGES_MS = { hour: HOUR_MS, day: DAY_MS, week: 7 * DAY_MS, month: 29 * DAY_MS, year: 365 * DAY_MS };
const OWN = `/routers/${addressOf(1)}`;
const ROUTES = [
  `${OWN}/history?`,
  `${OWN}/events?kind=notable&limit=1000`,
  `${OWN}/reports/stability?measure=two-hop-status`,
  `${OWN}/reports/intervals?`,
  `${OWN}/reports/frequency-change?measure=neighbor-changes`,
  `${OWN}/reports/frequency-change?measure=hello-intervals`,
  '/reports/ranking?measure=route-recalculations',
  '/reports/ranking?measure=two-hop-status',
  '/reports/availability/links?limit=100',
  '/reports/availability/routers?limit=100',
  '/reports/regions?',
  '/reports/single-points?',
];

/** It swings less than the time on the wall when the machine has other work. The file is in the page cache. */
async function cpuMsOf(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** Pages that were filled in order are fuller than those of a database in use, so they count as only 70% full. */
function printSizes(dataDir: string): void {
  const db = new Sqlite(join(dataDir, DATABASE_FILE), { readonly: true });
  const sql = `SELECT tbl_name, sum(max(pgsize, (pgsize - unused) / iif(tbl_name = 'batches', 1, 0.7)))
    FROM (SELECT name, pgsize, unused FROM dbstat WHERE aggregate = TRUE) JOIN sqlite_schema USING (name) GROUP BY 1`;
  const sizes = (db.prepare(sql).raw().all() as [string, number][]).map(([table, bytes]) => {
    const routers = SAMPLED_TABLES.includes(table) ? FULL_ROUTERS : ROUTERS;
    return { table, 'routers made': routers, 'GB for 1,000': Number((bytes / routers / 1e6).toFixed(2)) };
  });
  db.close();
  console.table(sizes.filter((size) => size['GB for 1,000'] > 0));
  console.log(`In all: ${sizes.reduce((sum, size) => sum + size['GB for 1,000'], 0).toFixed(1)} GB`);
}

async function pollForAnHour(store: Store, fromMs: number): Promise<number> {
  const polls = [...pollsIn({ fromMs, toMs: fromMs + HOUR_MS })];
  const cpuMs = await cpuMsOf(() => {
    for (const poll of polls) {
      for (let id = 1; id <= FULL_ROUTERS; id++) store.transaction(() => recordPoll(store, id, poll));
    }
  });
  return cpuMs / polls.length / FULL_ROUTERS;
}

async function printWork(dataDir: string): Promise<void> {
  const store = openStore(dataDir);
  const age = (nowMs: number): Promise<number> =>
    cpuMsOf(() => Array.from(ageHistory(store, HISTORY_DEFAULTS.retention, nowMs)));
  await age(NOW_MS);
  await pollForAnHour(store, NOW_MS);
  const [busyMs, idleMs] = [await age(NOW_MS + HOUR_MS), await age(NOW_MS + HOUR_MS)];
  const pollMs = await pollForAnHour(store, NOW_MS + HOUR_MS);
  const upkeepMs = (busyMs - idleMs) / FULL_ROUTERS + idleMs / ROUTERS;
  console.log(`Storing a poll: ${pollMs.toFixed(2)} ms. Upkeep: ${upkeepMs.toFixed(1)} ms for each router and hour.`);
  console.log(`10,000 routers a minute: ${(((pollMs + upkeepMs / 60) * 10_000) / 60_000).toFixed(2)} of a core`);
  store.database.close();
}

async function printQueries(dataDir: string, nowMs: number): Promise<void> {
  const token = 'a-token-for-the-benchmark';
  const snmp = { user: 'nobody', authPassphrase: 'never sent', privPassphrase: 'never sent' };
  const settings = { dataDir, token, seeds: [addressOf(1)], meshPrefixes: [], snmp };
  const nms = await createNms({ settings, clock: { ...systemClock, wallTime: () => nowMs }, sockets: {} });
  const table: Record<string, Record<string, number>> = {};
  for (const route of ROUTES) {
    const row: Record<string, number> = {};
    for (const [name, spanMs] of Object.entries(RANGES_MS)) {
      const url = `/api/v1${route}&from=${iso(nowMs - spanMs)}`;
      const ask = async (): Promise<void> => {
        const { statusCode, body } = await nms.app.inject({ url, headers: { authorization: `Bearer ${token}` } });
        if (statusCode !== 200) throw new Error(`${url}: ${body}`);
      };
      const timesMs: number[] = [];
      for (let run = 0; run < 5; run++) timesMs.push(await cpuMsOf(ask));
      row[name] = Math.round(timesMs.sort((a, b) => a - b)[2] as number);
    }
    table[route.replace(OWN, '').replace('/reports', '')] = row;
  }
  console.log(`Median CPU time of a request in ms, with ${ROUTERS} routers and an hour not yet rolled up:`);
  console.table(table);
  await nms.stop();
}

const dataDir = mkdtempSync(join(tmpdir(), 'meshwarden-bench-'));
try {
  makeYear(dataDir, ROUTERS, process.argv[3] !== 'unmanaged');
  await printWork(dataDir);
  printSizes(dataDir);
  await printQueries(dataDir, NOW_MS + 2 * HOUR_MS - 1234);
} finally {
  rmSync(dataDir, { recursive: true, force: true });
}
