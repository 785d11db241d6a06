import { Signal } from '../core/signal.ts';
import type { Observation } from './collect/observation.ts';
import type { RouterState } from './http/api.ts';
import type { LinkRecord } from './store/mesh/links.ts';
import type { RouterRecord } from './store/mesh/routers.ts';

/** What collection tells the rest of the NMS. Each comes inside the transaction that stores it, cursor included. */
export class MeshEvents {
  /** A poll has been recorded. `router` is as it was before. */
  readonly answered = new Signal<[router: RouterRecord, observation: Observation]>();
  /** A router that does not answer has a new state, or a new reason. `router` is as it was before. */
  readonly silent = new Signal<[router: RouterRecord, state: Exclude<RouterState, 'up'>, problem: string]>();
  /** A link's outages have changed. `added` of them are new, and not only seen from the second end. */
  readonly outages = new Signal<[link: LinkRecord, added: number]>();
}
