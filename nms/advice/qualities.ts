import type { Observation } from '../collect/observation.ts';
import type { Store } from '../store/store.ts';

/** Until a new link has had some packets, its quality tells only of INITIAL_QUALITY. */
const NEW_FOR_MS = 10_000;

/** One reading of link quality is off by up to 0.1, so advice goes by their mean. */
export function averageQualities(store: Store, routerId: number, { atMs, stories = [] }: Observation): void {
  for (const { address, initial, steps, reading } of stories) {
    const neighborId = store.routers.idOf(address);
    const quality = reading?.inQuality ?? null;
    if (neighborId === undefined || quality === null) continue;
    const isNew = steps.some((step, n) => (steps[n - 1]?.state ?? initial) === 'down' && atMs - step.atMs < NEW_FOR_MS);
    if (!isNew) store.meanQualities.add(routerId, neighborId, quality);
  }
}
