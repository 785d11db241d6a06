import { interfaceParameters } from '../../core/parameters.ts';
import type { Setting } from '../changes/parameters.ts';
import { planFor } from '../changes/plan.ts';
import { ordersFor } from '../changes/request.ts';
import type { Snapshots } from '../changes/snapshots.ts';
import type { ParameterSet } from '../http/api.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import type { Store } from '../store/store.ts';
import type { Findings } from './findings.ts';

/** Routers' parameters as last read. It notes the routers that were asked for in vain. */
export class Lookup {
  readonly unread = new Set<RouterRecord>();
  readonly changing = new Set<RouterRecord>();
  readonly #store: Store;
  readonly #snapshots: Snapshots;
  readonly #findings: Findings;

  constructor(store: Store, snapshots: Snapshots, findings: Findings) {
    this.#store = store;
    this.#snapshots = snapshots;
    this.#findings = findings;
  }

  isChanging(router: RouterRecord): boolean {
    if (this.#findings.changedMs(router.id) === Infinity) this.changing.add(router);
    return this.changing.has(router);
  }

  settingsOf(router: RouterRecord): readonly Setting[] | undefined {
    if (router.state === 'unmanaged' || this.isChanging(router)) return undefined;
    const settings = this.#snapshots.recall(router.id)?.settings;
    if (!settings) this.unread.add(router);
    return settings;
  }

  /** The routers that need a longer one most are the hardest to read, so the last poll will do, or else the default. */
  holdTimeMsOf({ id, state }: RouterRecord): number | undefined {
    const timesMs = this.#store.routers.interfacesOf(id).map(({ helloHoldTimeMs }) => helloHoldTimeMs);
    if (timesMs.length > 0) return Math.max(...timesMs);
    return state === 'unmanaged' ? undefined : interfaceParameters({}).hHoldTimeMs;
  }

  /** Whether the router could take these values on trial. */
  accepts(router: RouterRecord, set: ParameterSet): boolean {
    const snapshot = this.#snapshots.recall(router.id);
    return snapshot?.trial !== undefined && !planFor(snapshot, ordersFor(set)).problem;
  }
}
