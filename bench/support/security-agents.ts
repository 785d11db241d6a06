/** Real agents in network namespaces, dual stack: one grid without protection and one with a shared key, side by side. */
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Host, Network } from '../../test/support/netns.ts';
import { grid, inMesh, secondsUntil } from './olsrd2-meshes.ts';

const LINKS = grid(5, 2);
/** Until the MPRs have settled and the garbage of the start is gone. */
const SETTLE_MS = 20_000;
const MEASURE_MS = 40_000;

/** CPU milliseconds per router and second. */
export function costsOfAgents(): Promise<{ routers: number; none: number; sharedKey: number }> {
  const startSigning = (host: Host): unknown => host.startAgent({ security: { sharedKey: 'the key of this bench' } });
  return inMesh(
    LINKS,
    (host) => host.startAgent(),
    (open) =>
      inMesh(LINKS, startSigning, async (signed) => {
        for (const network of [open, signed]) {
          const seconds = await secondsUntil(() => network.host(1).reaches(network.host(network.hosts.length)));
          if (seconds === Infinity) throw new Error(`the grid does not route:\n${network.describe()}`);
        }
        await sleep(SETTLE_MS);
        const before = { none: meanCpuMs(open), sharedKey: meanCpuMs(signed) };
        await sleep(MEASURE_MS);
        return {
          routers: open.hosts.length,
          none: (1000 * (meanCpuMs(open) - before.none)) / MEASURE_MS,
          sharedKey: (1000 * (meanCpuMs(signed) - before.sharedKey)) / MEASURE_MS,
        };
      }),
  );
}

/** Of all threads. The scheduler counts nanoseconds, where /proc/PID/stat has only ticks. */
function meanCpuMs({ hosts }: Network): number {
  const threads = hosts.flatMap(({ daemon }) => {
    const folder = `/proc/${daemon.child.pid}/task`;
    return readdirSync(folder).map((thread) => readFileSync(`${folder}/${thread}/schedstat`, 'utf8'));
  });
  return threads.reduce((sum, line) => sum + Number.parseInt(line, 10), 0) / 1e6 / hosts.length;
}
