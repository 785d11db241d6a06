/**
 * Floods of bad datagrams at the real daemons, in a line of three network namespaces. The NMS is at 1, and polls each
 * second. The strangers are at 3, on the link that 2 shares with its true neighbor. It needs root and dumpcap. The
 * arguments are the seconds of each flood, and a part of the names of those to run.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { HELLO } from '../agent/nhdp/tlvs.ts';
import { decodePacket } from '../agent/wire/decode.ts';
import type { Packet } from '../agent/wire/message.ts';
import { toHex } from '../snmp/octets.ts';
import { type Host, Network, type Program } from '../test/support/netns.ts';
import { readPcap } from '../test/support/pcap.ts';
import { CREDENTIALS, ENGINE_ID, FLOODS, type Flood, NMS_ADDRESS, STRANGERS } from './support/flood-datagrams.ts';

const SECONDS = Number(process.argv[2] ?? 15);
const SENDER = fileURLToPath(new URL('support/flood-sender.ts', import.meta.url));
const TOKEN = 'a-token-for-floods';
const HELLO_INTERVAL_MS = 2000;
/** Of three. The polls of the strangers that the NMS hears of fail as they should, so failures are not counted. */
const LEAST_POLLS_PER_SECOND = 2.7;
/** H_HOLD_TIME, so that what a flood has broken shows before the next. */
const AFTERMATH_MS = 6000;

async function until(what: string, isDone: () => Promise<boolean> | boolean): Promise<void> {
  for (const endMs = performance.now() + 120_000; !(await isDone()); await sleep(500)) {
    if (performance.now() > endMs) throw new Error(`gave up waiting for ${what}`);
  }
}

function peakMb({ child }: Program): number {
  return Math.round(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024);
}

async function pollCounts(host: Host): Promise<{ answered: number; late: number }> {
  const url = 'http://127.0.0.1:8080/metrics';
  const text = await host
    .run(['curl', '-s', '--noproxy', '*', '-H', `Authorization: Bearer ${TOKEN}`, url])
    .catch(() => '');
  const read = (name: string): number => {
    const line = text.split('\n').find((one) => one.startsWith(`meshwarden_${name} `));
    return Number(line?.split(' ')[1] ?? 0);
  };
  const answered = read('polls_total{outcome="answered"}');
  const late = answered - read('poll_lateness_seconds_bucket{le="1"}');
  return { answered, late };
}

async function startDaemons(hosts: readonly Host[]): Promise<{ agent: Program; nms: Program; startedMs: number }> {
  const [first, victim, last] = hosts as [Host, Host, Host];
  const { user: name, ...secrets } = CREDENTIALS;
  const snmp = { users: [{ name, ...secrets }] };
  await victim.ip(`route add ${STRANGERS.prefix} via 10.2.3.3`);
  await first.ip(`route add ${STRANGERS.prefix} via 10.1.2.2`);
  await last.ip(`route add local ${STRANGERS.prefix} dev lo`);
  for (const host of [first, last]) host.startAgent({ snmp });
  const agent = victim.startAgent({ snmp: { ...snmp, engineId: toHex(ENGINE_ID) } });
  await until('routes', () => first.pings(last.ipv4));
  const settings = {
    ...{ dataDir: './data', http: { token: TOKEN }, seeds: [NMS_ADDRESS], meshPrefixes: ['10.255.0.0/24'] },
    ...{ pollInterval: '1s', snmp: { ...CREDENTIALS, listen: [NMS_ADDRESS] } },
  };
  const nms = first.meshwarden(['nms', '--config', first.save('nms.yaml', JSON.stringify(settings))]);
  await until('polls', async () => (await pollCounts(first)).answered > 15);
  return { agent, nms, startedMs: Date.parse(agent.logged('started')[0]?.time as string) };
}

/** From the kernel's timestamps at the neighbor. The parts of a long HELLO leave together. */
function longestHelloGapMs(path: string, endMs: number): number {
  const hellos = readPcap(path).filter(({ payload }) =>
    (decodePacket(payload) as Packet).frames.some(({ type }) => type === HELLO),
  );
  const timesMs = [...hellos.map(({ timeMs }) => timeMs).filter((timeMs) => timeMs < endMs), endMs];
  return Math.round(Math.max(...timesMs.slice(1).map((timeMs, n) => timeMs - (timesMs[n] as number))));
}

async function measure(hosts: readonly Host[], daemons: Awaited<ReturnType<typeof startDaemons>>, flood?: Flood) {
  const [first, , last] = hosts as [Host, Host, Host];
  const { agent, nms, startedMs } = daemons;
  const path = join(last.folder, 'hellos.pcap');
  const capture = last.start(['dumpcap', '-q', '-P', '-i', 'to2', '-f', 'udp port 269 and src 10.2.3.2', '-w', path]);
  const monitors = hosts.map((host) => host.start(['ip', '-4', 'monitor', 'route']));
  await until('the capture', () => capture.output.stderr.includes('File:'));
  const lines = (): number => agent.logged().length + nms.logged().length;
  const [linesBefore, before, fromMs] = [lines(), await pollCounts(first), Date.now()];

  const args = [SENDER, `${flood}`, `${SECONDS}`, `${Math.round((Date.now() - startedMs) / 1000)}`];
  const sent = flood
    ? await last.run([process.execPath, ...process.execArgv, ...args])
    : await sleep(1000 * SECONDS, 0);
  await sleep(AFTERMATH_MS);

  const [after, endMs] = [await pollCounts(first), Date.now()];
  // dumpcap is handed its packets in blocks, each quarter of a second.
  await sleep(1000);
  await Promise.all([capture, ...monitors].map((program) => program.stop()));
  return {
    datagrams: Number(sent),
    'longest HELLO gap, ms': longestHelloGapMs(path, endMs),
    'routes lost': monitors.flatMap(({ output }) => output.stdout.match(/^Deleted 10\.255\./gm) ?? []).length,
    'polls a second': Number(((1000 * (after.answered - before.answered)) / (endMs - fromMs)).toFixed(1)),
    'polls late': after.late - before.late,
    'agent, peak MB': peakMb(agent),
    'NMS, peak MB': peakMb(nms),
    'log lines': lines() - linesBefore,
  };
}

const network = new Network();
try {
  await network.build('1-2 2-3');
  const daemons = await startDaemons(network.hosts);
  const table: Record<string, Awaited<ReturnType<typeof measure>>> = { none: await measure(network.hosts, daemons) };
  for (const flood of FLOODS.filter((name) => name.includes(process.argv[3] ?? ''))) {
    table[flood] = await measure(network.hosts, daemons, flood);
  }
  console.table(table);
  const isHarmed = Object.values(table).some(
    (row) =>
      row['longest HELLO gap, ms'] > HELLO_INTERVAL_MS ||
      row['routes lost'] + row['polls late'] > 0 ||
      row['polls a second'] < LEAST_POLLS_PER_SECOND,
  );
  process.exitCode = isHarmed ? 1 : 0;
} catch (error) {
  console.error(network.describe());
  throw error;
} finally {
  await network.close();
}
