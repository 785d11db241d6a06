/**
 * A week of churn in the lab: memory day by day, and the history against the lab's own record. The arguments are the
 * days, the seed, and by how much HELLO_INTERVAL and TC_INTERVAL exceed their defaults, which the CPU time falls with.
 * The logs and the retention are short, so that both are full before the week is half over.
 */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { audit, auditPresent } from '../test/endurance/audit.ts';
import { DAY, HOUR, MINUTE, ROUND_MS, ROUNDS_PER_DAY } from '../test/endurance/script.ts';
import { World } from '../test/endurance/world.ts';
import { watchHeap } from './support/heap-shares.ts';

const [days = 7, seed = 1, pace = 3] = process.argv.slice(2).map(Number);
const retention = { packedMs: DAY, detailMs: 36 * HOUR, hourlyMs: 2 * DAY, dailyMs: 2 * DAY, eventsMs: 2 * DAY };
/** What is newer may not have been polled yet. */
const LAG_MS = 30 * MINUTE;
/** History is audited while it is fresh, and again in each coarser tier. */
const AGES_MS = [0, 24 * HOUR, 36 * HOUR];
const FIRST_FULL_DAY = 3;
const MOST_GROWTH = 1.1;
const MOST_SHOWN = 50;

const measure = await watchHeap({
  agents: ['Agent'],
  nms: ['RunningNms'],
  lab: ['World', 'AgentMesh', 'Medium', 'Network', 'VirtualClock'],
});
const world = new World({
  seed,
  days,
  retention,
  pace,
  pollIntervalMs: MINUTE,
  logOctets: 24_576,
  restarts: 2 * ROUNDS_PER_DAY,
});
const mismatches: string[] = [];
const memory: { agents: number; nms: number }[] = [];
const table: Record<string, object> = {};
const fail = (lines: string[]): void => {
  for (const line of lines) if (mismatches.push(line) <= MOST_SHOWN) console.log(line);
};
const kB = (octets: number): number => Math.round(octets / 1000);

try {
  for (let day = 1; day <= days; day++) {
    const events = { kept: 0, lost: 0 };
    for (let round = 0; round < ROUNDS_PER_DAY; round++) {
      await world.playRound();
      fail(await auditPresent(world));
      for (const ageMs of AGES_MS.filter((one) => one < world.clock.now())) {
        const toMs = world.clock.now() - LAG_MS - ageMs;
        const result = await audit(world, { fromMs: Math.max(0, toMs - ROUND_MS), toMs });
        fail(result.mismatches);
        if (ageMs === 0) for (const key of ['kept', 'lost'] as const) events[key] += result.events[key];
      }
    }
    const { agents, nms, rest } = await measure();
    memory.push({ agents, nms });
    table[`day ${day}`] = {
      '5 agents, kB': kB(agents),
      'NMS, kB': kB(nms),
      'unowned, kB': kB(rest),
      'database, kB': kB(statSync(join(world.dataDir, 'meshwarden.db')).size),
      'NMS timers': world.nmsClock.pending,
      'events kept': events.kept,
      'in gaps': events.lost,
      mismatches: mismatches.length,
    };
    process.stderr.write(`day ${day} of ${days}: ${kB(agents)} and ${kB(nms)} kB, ${mismatches.length} mismatches\n`);
  }
} finally {
  await world.close();
}

for (const part of ['agents', 'nms'] as const) {
  const growth = (memory.at(-1)?.[part] ?? 0) / (memory[FIRST_FULL_DAY - 1]?.[part] ?? Infinity);
  if (growth > MOST_GROWTH) fail([`${part}: memory grew ${growth.toFixed(2)}× after day ${FIRST_FULL_DAY}`]);
}
const { user, system } = process.cpuUsage();
console.table(table);
console.log(`${world.faults.length} faults, in ${Math.round((user + system) / 1e6)} s of CPU`);
process.exitCode = mismatches.length > 0 ? 1 : 0;
