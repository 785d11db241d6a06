/** The NMS's part of a run: with and without informs, first as it discovers the mesh and then in its steady state. */
import { octetsSent } from '../../lab/airtime.ts';
import type { Mesh } from '../../lab/mesh.ts';
import { FIRST_ROUND_MS } from '../../lab/study/manager.ts';
import type { Settling } from '../../lab/study/settling.ts';
import { POLLS_PER_REFRESH } from '../../nms/collect/report/collector.ts';
import { DEFAULT_POLL_MS } from '../../nms/settings.ts';
import { collectionOn } from './collection.ts';
import { DISCOVERY_END_MS, type Phase } from './results.ts';

/** The mesh must be new, and its agents must send informs to its home router. */
export async function watch(mesh: Mesh, settling: Settling, steady: Pick<Phase, 'fromMs' | 'toMs'>): Promise<Phase[]> {
  const both = [await collectionOn(mesh, settling, true), await collectionOn(mesh, settling, false)];
  async function phase(name: Phase['phase'], fromMs: number, toMs: number): Promise<Phase[]> {
    await settling.runUntil(fromMs);
    const olsrBefore = octetsSent(mesh, 'broadcast');
    for (const { nms, takeAirtime } of both) {
      takeAirtime();
      if (name === 'discovery') nms.start();
    }
    await settling.runUntil(toMs);
    const olsrOctets = octetsSent(mesh, 'broadcast') - olsrBefore;
    return both.map(({ informs, takeAirtime }) => {
      return { phase: name, informs, fromMs, toMs, olsrOctets, airtime: takeAirtime(), refreshOctets: 0 };
    });
  }
  try {
    const discovery = await phase('discovery', FIRST_ROUND_MS, DISCOVERY_END_MS);
    const later = await phase('steady', steady.fromMs, steady.toMs);
    // A refresh reads what discovery did.
    const part = (steady.toMs - steady.fromMs) / (POLLS_PER_REFRESH * DEFAULT_POLL_MS);
    const refreshOctets = (n: number): number => Math.round(part * (discovery[n] as Phase).airtime.tables);
    return [...discovery, ...later.map((own, n) => ({ ...own, refreshOctets: refreshOctets(n) }))];
  } finally {
    for (const collection of both) await collection.stop();
  }
}
