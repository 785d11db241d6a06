/** The meshes that bench/olsrd2.ts measures. */
import { setTimeout as sleep } from 'node:timers/promises';
import { type Host, Network } from '../../test/support/netns.ts';

/** Starts a routing daemon on a host. */
export type Contender = (host: Host) => unknown;

export const LINE = '1-2 2-3 3-4';
export const DIAMOND = '1-2 1-3 2-4 3-4';

const PATIENCE_MS = 400_000;
const SNMP = { users: [{ name: 'nms', authPassphrase: 'bench signs', privPassphrase: 'bench hides' }] };

export const ours: Contender = (host) => host.startAgent({ snmp: SNMP });

export function olsrd2(sections = ''): Contender | undefined {
  const binary = process.env.OLSRD2;
  return binary ? (host) => host.startOlsrd2(binary, sections) : undefined;
}

export function grid(columns: number, rows: number): string {
  const numbers = Array.from({ length: columns * rows }, (_, index) => index + 1);
  const across = numbers.filter((n) => n % columns !== 0).map((n) => `${n}-${n + 1}`);
  const down = numbers.slice(0, -columns).map((n) => `${n}-${n + columns}`);
  return [...across, ...down].join(' ');
}

const open = new Set<Network>();
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => Promise.allSettled([...open].map((one) => one.close())).then(() => process.exit(1)));
}

export async function inMesh<T>(
  links: string,
  start: Contender,
  measure: (network: Network) => Promise<T>,
): Promise<T> {
  const network = new Network();
  open.add(network);
  try {
    await network.build(links);
    for (const host of network.hosts) start(host);
    return await measure(network);
  } finally {
    open.delete(network);
    await network.close();
  }
}

/** The wait between two probes grows with the time, which keeps the error near 2% and the load low. */
export async function secondsUntil(probe: () => Promise<boolean>): Promise<number> {
  const startMs = performance.now();
  const elapsedMs = (): number => performance.now() - startMs;
  while (!(await probe())) {
    if (elapsedMs() > PATIENCE_MS) return Infinity;
    await sleep(20 + elapsedMs() / 50);
  }
  return elapsedMs() / 1000;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}
