import type { Setting } from '../changes/parameters.ts';
import { planFor } from '../changes/plan.ts';
import { ordersFor } from '../changes/request.ts';
import type { Snapshots } from '../changes/snapshots.ts';
import type { ParameterSet } from '../http/api.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import type { Findings } from './findings.ts';

/** Routers' parameters as last read. It notes the routers that were asked for in vain. */
export class Lookup {
  readonly unread = new Set<RouterRecord>();
  readonly changing = new Set<RouterRecord>();
  readonly #snapshots: Snapshots;
  readonly #findings: Findings;

  constructor(snapshots: Snapshots, findings: Findings) {
    this.#snapshots = snapshots;
    this.#findings = findings;
  }

  settingsOf(router: RouterRecord): readonly Setting[] | undefined {
    if (router.state === 'unmanaged') return undefined;
    const isChanging = this.#findings.changedMs(router.id) === Infinity;
    const settings = isChanging ? undefined : this.#snapshots.recall(router.id)?.settings;
    if (!settings) (isChanging ? this.changing : this.unread).add(router);
    return settings;
  }

  /** Whether the router could take these values on trial. */
  accepts(router: RouterRecord, set: ParameterSet): boolean {
    const snapshot = this.#snapshots.recall(router.id);
    return snapshot?.trial !== undefined && !planFor(snapshot, ordersFor(set)).problem;
  }
}
