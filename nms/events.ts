import { Signal } from '../core/signal.ts';
import type { Observation } from './collect/observation.ts';
import type { Failure, RouterState } from './http/api.ts';
import type { LinkRecord } from './store/mesh/links.ts';
import type { RouterRecord } from './store/mesh/routers.ts';

export interface Restart {
  /** When the agent last started. Of any earlier starts in `count`, only that they came after `lastSeenMs` is known. */
  readonly atMs: number;
  /** The poll before, which the former run still answered. */
  readonly lastSeenMs: number;
  readonly count: number;
  /** Another device has taken its place. */
  readonly replaced: boolean;
}

/** What collection tells the rest of the NMS. Each comes inside the transaction that stores it, cursor included. */
export class MeshEvents {
  /** A poll has been recorded. `router` is as it was before. */
  readonly answered = new Signal<[router: RouterRecord, observation: Observation]>();
  /** A router that does not answer has a new state, or a new reason. `router` is as it was before. */
  readonly silent = new Signal<
    [router: RouterRecord, state: Exclude<RouterState, 'up'>, problem: string, failure: Failure]
  >();
  /** It comes before the outages of the same poll, and before `answered`. */
  readonly restarted = new Signal<[router: RouterRecord, restart: Restart]>();
  /** An unmanaged router has left the mesh, or is back in it. */
  readonly presence = new Signal<[router: RouterRecord, present: boolean, atMs: number]>();
  /** A record is about to go. If it was a duplicate, the rows that refer to it then pass to `successorId`. */
  readonly removing = new Signal<[id: number, successorId: number | undefined]>();
  /** A link's outages have changed. `added` of them are new, and not only seen from the second end. */
  readonly outages = new Signal<[link: LinkRecord, added: number]>();
}
