/**
 * The built NMS beside Debian's Prometheus snmp_exporter, at authPriv with SHA-256 and AES-128, on loopback.
 *
 * Each walks the topology and routing tables of the same agents once a second, all at the same time. The NMS has the
 * agents as seeds, so it also reads their records, works out the mesh and stores it. The exporter turns the tables into
 * Prometheus's text. Two bare libraries, which drop what they get, show what SNMP alone costs. The agents count the
 * varbinds that they send to each.
 */
import { fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { connect } from './support/calls.ts';
import { startExporter } from './support/exporter.ts';
import { startFleet } from './support/fleet.ts';
import { addressOf } from './support/fleet-mesh.ts';
import { startNms } from './support/nms-process.ts';
import { count } from './support/options.ts';
import type { WalkerCalls } from './support/walker.ts';

const BLOCK = 63;
const ROUTERS = 500;
const AGENTS = 4;
const PACE_MS = 1000;
/** Often enough that the NMS finds changed routes at nearly every poll, and so walks the tables. */
const OUTAGE_EVERY_MS = 600_000;

/** By SNMP user. */
const CONTENDERS = {
  exporter: 'snmp_exporter',
  nms: 'meshwarden nms',
  client: "the NMS's SNMP client alone",
  session: "net-snmp's Session alone",
};
type User = keyof typeof CONTENDERS;

const options = new Command('nms-exporter')
  .option('--warm-up <n>', 'rounds before measuring', count, 30)
  .option('--measure <n>', 'rounds that are measured', count, 60)
  .option('--profile <file>', "where to write the NMS's CPU profile")
  .parse()
  .opts<{ warmUp: number; measure: number; profile?: string }>();

/** Of all its threads, the kernel's work included. proc(5) gives utime and stime in hundredths of a second. */
function cpuSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/^.*\) /, '')
    .split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

const started: { stop(): Promise<unknown> }[] = [];
const keep = <T extends (typeof started)[number]>(child: T): T => started[started.push(child) - 1] as T;
try {
  const users = Object.keys(CONTENDERS) as User[];
  const mesh = { routers: ROUTERS, block: BLOCK, upTimeMs: 60_000, outageEveryMs: OUTAGE_EVERY_MS };
  const fleet = keep(await startFleet({ ...mesh, users }));
  const port = await fleet.call('port');
  const agents = Array.from({ length: AGENTS }, (_, number) => `${addressOf(BLOCK, (number * ROUTERS) / AGENTS)}`);
  const walker = (user: User): ReturnType<typeof connect<WalkerCalls>> =>
    connect<WalkerCalls>(fork(new URL('support/walker.ts', import.meta.url), [user, `${port}`, ...agents]));
  const running = {
    exporter: keep(await startExporter()),
    client: keep(await walker('client')),
    session: keep(await walker('session')),
    nms: keep(await startNms(port, { seeds: agents, meshPrefixes: agents, pollInterval: `${PACE_MS}ms` })),
  };

  const runFor = async (rounds: number): Promise<{ varbinds: number; cpu: number }[]> => {
    for (let round = 0; round < rounds; round++) {
      const scrapes = agents.map((agent) => running.exporter.scrape(`${agent}:${port}`));
      await Promise.all([...scrapes, running.client.call('walk'), running.session.call('walk'), sleep(PACE_MS)]);
    }
    const { varbinds } = await fleet.call('served');
    return users.map((user) => ({ varbinds: varbinds[user] ?? 0, cpu: cpuSeconds(running[user].pid) }));
  };
  const before = await runFor(options.warmUp);
  if (options.profile) await running.nms.call('startProfile');
  const after = await runFor(options.measure);
  if (options.profile) await running.nms.call('saveProfile', options.profile);

  const figures = after.map(({ varbinds, cpu }, at) => ({
    varbinds: varbinds - (before[at]?.varbinds ?? 0),
    cpu: cpu - (before[at]?.cpu ?? 0),
  }));
  const rates = figures.map(({ varbinds, cpu }) => varbinds / cpu);
  const rows = figures.map(({ varbinds, cpu }, at) => [
    CONTENDERS[users[at] as User],
    {
      varbinds,
      'CPU s': Number(cpu.toFixed(2)),
      'per CPU s': Math.round(varbinds / cpu),
      'to the exporter': Number((varbinds / cpu / (rates[0] as number)).toFixed(2)),
    },
  ]);
  console.table(Object.fromEntries(rows));
  console.log("Target: meshwarden nms at least 1.5 times the exporter's.");
} finally {
  for (const child of started.reverse()) await child.stop();
}
