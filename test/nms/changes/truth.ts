/** What the lab itself says of a stretch of time, whatever the NMS believes. */
import type { Address } from '../../../core/address.ts';
import type { Lab } from '../../support/lab.ts';

const SAMPLE_MS = 10_000;

export async function observe({ clock, mesh, home, addresses }: Lab, durationMs: number) {
  const sent = () => addresses.reduce((sum, one) => sum + mesh.medium.traffic(one).broadcast.octets, 0);
  const [startMs, sentBefore] = [clock.now(), sent()];
  const reached = new Map(addresses.map((address) => [address, 0]));
  for (let passedMs = 0; passedMs < durationMs; passedMs += SAMPLE_MS) {
    await clock.runForAsync(SAMPLE_MS, 50);
    for (const [address, count] of reached) {
      if (leads(mesh, home, address) && leads(mesh, address, home)) reached.set(address, count + 1);
    }
  }
  const losses = mesh.log.of('neighbor').filter(({ atMs, previous }) => atMs >= startMs && previous === 'symmetric');
  return {
    /** Each end's loss of a symmetric link counts. */
    flaps: losses.length,
    controlOctets: sent() - sentBefore,
    /** For each router, the share of the time in which the routers' tables led from the home router to it and back. */
    reach: new Map([...reached].map(([address, count]) => [address, (count * SAMPLE_MS) / durationMs])),
  };
}

export function leads(mesh: Lab['mesh'], from: Address, to: Address) {
  let here: Address | undefined = from;
  for (let hops = 0; here && here !== to && hops < 64; hops++) here = mesh.router(here).routeTo(to)?.nextHop;
  return here === to;
}
