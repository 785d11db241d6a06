/** The short form of bench/endurance.ts: the protocols run slowly, so that days pass in seconds. */
import { expect, it, onTestFinished } from 'vitest';
import { retentionUpTo } from '../../nms/history/settings.ts';
import type { RouterSummary } from '../../nms/http/api.ts';
import { audit, auditPresent } from './audit.ts';
import { DAY, MINUTE, RESIDENTS, ROUND_MS, ROUNDS_PER_DAY, VISITORS_PER_ROUND } from './script.ts';
import { type Table, TableWatch } from './tables.ts';
import { World } from './world.ts';

const VISITORS_PER_DAY = VISITORS_PER_ROUND * ROUNDS_PER_DAY;
const LAG_MS = 30 * MINUTE;

/** Addresses that wait for their finalizers, and what a log that is not yet full keeps: its numbering and its ledger. */
const isPassing = (table: Table) =>
  [...table.values()].every(
    (value, n) => value instanceof WeakRef || value === n || ('octets' in Object(value) && 'first' in Object(value)),
  );

it('keeps a true history of days of churn, and no more timers or entries after one more', async () => {
  const world = new World({
    ...{ seed: 1, days: 3, repeats: true, restarts: 1 },
    ...{ pace: 120, pollIntervalMs: 10 * MINUTE, logOctets: 24_576, retention: retentionUpTo(DAY) },
  });
  onTestFinished(() => world.close());
  const events = { kept: 0, lost: 0 };
  const play = async (rounds: number) => {
    for (let round = 0; round < rounds; round++) {
      await world.playRound();
      const toMs = world.clock.now() - LAG_MS;
      const result = await audit(world, { fromMs: Math.max(0, toMs - ROUND_MS), toMs }, 12);
      expect([...result.mismatches, ...(await auditPresent(world))]).toEqual([]);
      events.kept += result.events.kept;
      events.lost += result.events.lost;
    }
  };
  const tables = new TableWatch(isPassing);
  const look = async () => ({
    ...(await tables.look(VISITORS_PER_DAY - 2)),
    timers: world.meshClock.pending + world.nmsClock.pending,
    routers: (await world.get<RouterSummary[]>('/routers'))?.length,
  });

  // By then, agents and NMS have begun to forget.
  await play(ROUNDS_PER_DAY + 1);
  const before = await look();
  await play(ROUNDS_PER_DAY);
  const after = await look();

  expect(after.grown).toEqual([]);
  expect(after.count).toBeLessThan(before.count + 100);
  expect(after.timers).toBeLessThan(before.timers + VISITORS_PER_DAY);
  expect(after.routers).toBeLessThanOrEqual(RESIDENTS.length + VISITORS_PER_DAY + VISITORS_PER_ROUND);
  expect(events.kept).toBeGreaterThan(5 * events.lost);
  expect(events.lost).toBeGreaterThan(0);

  await world.close();
  expect([world.meshClock.pending, world.nmsClock.pending]).toEqual([0, 0]);
}, 600_000);
