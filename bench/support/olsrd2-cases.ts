/** What bench/olsrd2.ts measures. A time is the median of several meshes, with their range. */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Host, type Network, Program } from '../../test/support/netns.ts';
import { type Contender, DIAMOND, grid, inMesh, LINE, median, olsrd2, ours, secondsUntil } from './olsrd2-meshes.ts';

export type Row = Readonly<Record<'ours' | 'olsrd2' | 'ratio' | 'target', string>>;

type Measure = (contender: Contender) => Promise<number[]>;

const TRIALS = 5;
/** Both daemons' metrics remember 64 s. */
const SETTLE_MS = 90_000;
const COUNT_MS = 60_000;
/** So that the trials' faults fall on different phases of the HELLO interval, and their probes do not compete. */
const STAGGER_MS = 3400;
const PING_WAIT_SECONDS = 0.1;

export const CASES: Readonly<Record<string, () => Promise<Record<string, Row>>>> = {
  'cold-start': async () => {
    const figures = [await coldStart(ours), await measurePeer(coldStart)] as const;
    return { 'cold start to a ping across a line of 4': row(...figures, 's', 'at most 0.4×') };
  },
  'silent-cut': async () => {
    const measure = reroute((network, relay) => network.setCut(1, relay.number, true));
    const short = '[interface]\n  hello_validity 6\n';
    const [own, usual, tuned] = await Promise.all([measure(ours), measurePeer(measure), measurePeer(measure, short)]);
    return {
      'reroute after a silent cut': row(own, usual, 's', 'at most 0.3×'),
      'the same, olsrd2 at 6 s validity': row(own, tuned, 's', ''),
    };
  },
  'graceful-stop': async () => {
    const measure = reroute((_network, relay) => relay.daemon.child.kill('SIGTERM'));
    return { 'reroute after a graceful stop': row(...(await sideBySide(measure)), 's', 'under 1.5 s') };
  },
  'lost-carrier': async () => {
    const measure = reroute((_network, relay) => relay.ip('link set dev to1 down'));
    return { 'reroute after a lost carrier': row(...(await sideBySide(measure)), 's', 'under 1.5 s') };
  },
  'control-bytes': async () => ({
    'control bytes per router, grid of 30': row(...(await sideBySide(controlBytes)), 'B/s', 'at most 1.0×'),
  }),
  memory,
};

async function measurePeer(measure: Measure, sections?: string): Promise<number[]> {
  const peer = olsrd2(sections);
  return peer ? measure(peer) : [];
}

function sideBySide(measure: Measure): Promise<[number[], number[]]> {
  return Promise.all([measure(ours), measurePeer(measure)]);
}

/** One mesh at a time, since starting takes CPU. */
async function coldStart(contender: Contender): Promise<number[]> {
  const seconds: number[] = [];
  const measure = (network: Network): Promise<number> =>
    secondsUntil(() => pingsBoth(network.host(1), network.host(4)));
  while (seconds.length < TRIALS) seconds.push(await inMesh(LINE, contender, measure));
  return seconds;
}

/** Until the diamond's ends route around the relay that `fault` hits, in both families, and pings pass. */
function reroute(fault: (network: Network, relay: Host) => unknown): Measure {
  const measure = async (network: Network): Promise<number> => {
    const [first, last] = [network.host(1), network.host(4)];
    await sleep(SETTLE_MS);
    const exit = await first.exitTo(last.ipv4);
    if (!exit || !(await first.reaches(last))) throw new Error('the diamond has not converged');
    const avoids = async (from: Host, to: Host): Promise<boolean> =>
      (await from.exitTo(to.ipv4)) !== exit && (await from.exitTo(to.ipv6)) !== exit;
    await fault(network, network.host(exit === 'to2' ? 2 : 3));
    return secondsUntil(
      async () => (await avoids(first, last)) && (await avoids(last, first)) && pingsBoth(first, last),
    );
  };
  const trial = (contender: Contender, number: number): Promise<number> =>
    sleep(number * STAGGER_MS).then(() => inMesh(DIAMOND, contender, measure));
  return (contender) => Promise.all(Array.from({ length: TRIALS }, (_, number) => trial(contender, number)));
}

async function pingsBoth(from: Host, to: Host): Promise<boolean> {
  return (await from.pings(to.ipv4, PING_WAIT_SECONDS)) && from.pings(to.ipv6, PING_WAIT_SECONDS);
}

/** All that the interfaces send, with Ethernet headers. */
function controlBytes(contender: Contender): Promise<number[]> {
  return inMesh(grid(6, 5), contender, async (network) => {
    const sent = (): number => network.hosts.reduce((sum, host) => sum + sentOctets(host), 0);
    await sleep(SETTLE_MS);
    const before = sent();
    await sleep(COUNT_MS);
    const octets = sent() - before;
    if (!(await network.host(1).reaches(network.host(30)))) throw new Error('the grid has not converged');
    return [octets / network.hosts.length / (COUNT_MS / 1000)];
  });
}

function sentOctets({ daemon }: Host): number {
  const lines = readFileSync(`/proc/${daemon.child.pid}/net/dev`, 'utf8').split('\n');
  const columns = lines.map((line) => line.trim().split(/[:\s]+/)).filter(([name]) => name?.startsWith('to'));
  return columns.reduce((sum, values) => sum + Number(values[9]), 0);
}

/** In the middle of a line of 4. Ours has SNMP on, and its `ip monitor` is counted. */
async function memory(): Promise<Record<string, Row>> {
  const idle = new Program([process.execPath, '--eval', 'setInterval(() => {}, 1000)']);
  const measure: Measure = (contender) =>
    inMesh(LINE, contender, async (network) => {
      await sleep(SETTLE_MS);
      return [residentMb(network.host(2).daemon)];
    });
  try {
    const [own, peer] = await sideBySide(measure);
    const above = own.map((mb) => mb - residentMb(idle));
    return {
      'resident memory': row(own, peer, 'MB', ''),
      'the same, above an idle Node.js': row(above, [], 'MB', 'at most 30 MB'),
    };
  } finally {
    await idle.stop();
  }
}

function residentMb(program: Program): number {
  const kilobytesOf = (pid: number | undefined): number =>
    Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
  const [monitor] = program.children();
  return (kilobytesOf(program.child.pid) + (monitor ? kilobytesOf(monitor) : 0)) / 1024;
}

function row(own: readonly number[], peer: readonly number[], unit: string, target: string): Row {
  const show = (value: number): string => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);
  const summary = (values: readonly number[]): string => {
    const range = values.length > 1 ? ` (${show(Math.min(...values))}–${show(Math.max(...values))})` : '';
    return values.length > 0 ? `${show(median(values))} ${unit}${range}` : '';
  };
  const ratio = peer.length > 0 ? `${(median(own) / median(peer)).toFixed(2)}×` : '';
  return { ours: summary(own), olsrd2: summary(peer), ratio, target };
}
