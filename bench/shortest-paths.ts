/**
 * Incremental shortest paths against a full calculation after each TC, on the workload of chapter 8 of Herberg's thesis:
 * a power-law graph, learned TC by TC. Each router's TC lists all its links, and nearer routers are heard first.
 *
 * The peer is a plain Dijkstra over arrays, with no bookkeeping to slow it.
 */
import { ShortestPaths } from '../agent/olsrv2/shortest-paths.ts';
import { Heap } from '../core/heap.ts';
import { type Random, randomBelow, seededRandom } from '../core/random.ts';

const ROUTERS = 10_000;
const LINKS_PER_NEWCOMER = 2;

interface Link {
  readonly from: number | undefined;
  readonly to: number;
  readonly metric: number;
}

/** Preferential attachment. */
function powerLawGraph(random: Random): Link[][] {
  const links: Link[][] = [[]];
  const ends = [0];
  for (let router = 1; router < ROUTERS; router++) {
    const peers = new Set(
      Array.from({ length: LINKS_PER_NEWCOMER }, () => ends[randomBelow(random, ends.length)] ?? 0),
    );
    links.push([]);
    for (const peer of peers) {
      links[router]?.push({ from: router, to: peer, metric: 1024 + randomBelow(random, 3072) });
      links[peer]?.push({ from: peer, to: router, metric: 1024 + randomBelow(random, 3072) });
      ends.push(router, peer);
    }
  }
  return links;
}

function breadthFirst(links: readonly Link[][], start: number): number[] {
  const order = new Set([start]);
  for (const router of order) for (const { to } of links[router] ?? []) order.add(to);
  return [...order];
}

function dijkstra(known: readonly (readonly Link[] | undefined)[], start: number): Float64Array {
  const metrics = new Float64Array(ROUTERS).fill(Infinity);
  const heap = new Heap<number>();
  metrics[start] = 0;
  heap.push(start, 0);
  while (heap.size > 0) {
    const metric = heap.lowestPriority;
    const router = heap.pop() as number;
    if (metric !== metrics[router]) continue;
    for (const link of known[router] ?? []) {
      if (metric + link.metric >= (metrics[link.to] as number)) continue;
      metrics[link.to] = metric + link.metric;
      heap.push(link.to, metric + link.metric);
    }
  }
  return metrics;
}

function cpuMs(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

const links = powerLawGraph(seededRandom(8));
const start = ROUTERS - 1;
const order = breadthFirst(links, start);

const paths = new ShortestPaths<number>();
const incrementalMs = cpuMs(() => {
  for (const router of order) {
    for (const link of links[router] ?? []) paths.add(router === start ? { ...link, from: undefined } : link);
    paths.update(() => {});
  }
});

let metrics: Float64Array = new Float64Array();
const known: (Link[] | undefined)[] = Array(ROUTERS).fill(undefined);
const fullMs = cpuMs(() => {
  for (const router of order) {
    known[router] = links[router];
    metrics = dijkstra(known, start);
  }
});

if (order.some((router) => router !== start && paths.pathTo(router)?.metric !== metrics[router])) {
  throw new Error('the two calculations disagree');
}
console.table({
  incremental: { 'CPU ms': Math.round(incrementalMs) },
  'full, after each TC': { 'CPU ms': Math.round(fullMs) },
  'ratio (target: at least 100)': { 'CPU ms': Math.round(fullMs / incrementalMs) },
});
