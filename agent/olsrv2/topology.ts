/** The Topology Information Base without the Routing Set (RFC 7181 §10, §16.3.3, §16.3.4 and §17.5). */
import type { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import { Deadlines } from '../../core/deadlines.ts';
import { Drop } from '../drops.ts';
import { LIMITS } from '../limits.ts';
import type { Olsrv2Events } from './events.ts';
import type { LocalRouter } from './local-router.ts';
import type { Advertisement, Tc } from './read-tc.ts';
import type { RoutingSet } from './routing-set.ts';
import { isNewer } from './sequence.ts';
import { UNKNOWN_METRIC } from './tlvs.ts';
import type { RemoteRouter, TopologyTuple } from './tuples.ts';

interface Remote extends RemoteRouter {
  /** When it or the first of its tuples expires. */
  dueMs: number;
  /** The TC that all of its tuples came from, if one did. Most TCs repeat the one before, and need not be read again. */
  repeatable:
    | { readonly body: Uint8Array; readonly hopCount: number | undefined; readonly validityMs: number }
    | undefined;
}

export interface TopologyParts {
  readonly clock: Clock;
  readonly events: Olsrv2Events;
  readonly local: LocalRouter;
  readonly routingSet: RoutingSet;
  onChange(): void;
}

export class Topology {
  readonly #parts: TopologyParts;
  readonly #routers = new Map<Address, Remote>();
  readonly #deadlines: Deadlines<Remote>;
  #tupleCount = 0;

  constructor(parts: TopologyParts) {
    this.#parts = parts;
    this.#deadlines = new Deadlines(
      parts.clock,
      (remote) => remote.dueMs,
      (remote) => this.#expire(remote),
    );
  }

  /** The Advertising Remote Router Set, by originator address. */
  get routers(): ReadonlyMap<Address, RemoteRouter> {
    return this.#routers;
  }

  /** Processes a TC whose body repeats its originator's last. False if it does not, and nothing was done. */
  renew(originator: Address, body: Uint8Array, hopCount: number | undefined): boolean {
    const remote = this.#routers.get(originator);
    const last = remote?.repeatable;
    if (!remote || !last || last.hopCount !== hopCount || Buffer.compare(last.body, body) !== 0) return false;
    const timeMs = this.#parts.clock.now() + last.validityMs;
    remote.timeMs = remote.dueMs = timeMs;
    for (const tuple of remote.router.values()) tuple.timeMs = timeMs;
    for (const tuple of remote.routable.values()) tuple.timeMs = timeMs;
    for (const tuple of remote.attached.values()) tuple.timeMs = timeMs;
    return true;
  }

  /** `body` and `hopCount` are for `renew`. */
  process(tc: Tc, body: Uint8Array, hopCount: number | undefined): Drop | undefined {
    const { originator, ansn, validityMs } = tc;
    if (ansn === undefined) return undefined;
    const known = this.#routers.get(originator);
    // §16.3.3.1
    if (known && isNewer(known.ansn, ansn)) return new Drop('stale-ansn', `${ansn} from ${originator}`);
    if (!known && this.#routers.size >= LIMITS.advertisingRouters) {
      return new Drop('set-full', 'the Advertising Remote Router Set');
    }
    const remote = known ?? this.#add(originator);
    remote.ansn = ansn;
    remote.timeMs = this.#parts.clock.now() + validityMs;

    const left = tc.advertisements.filter((advertisement) => !this.#record(remote, advertisement));
    // §16.3.4. A tuple's number is never newer than its router's, so one that differs is older, however far it wrapped.
    if (tc.isComplete) for (const tuple of tuplesOf(remote)) if (tuple.ansn !== ansn) this.#remove(remote, tuple);

    const tuples = tuplesOf(remote);
    const isWhole = tc.isComplete && left.length === 0 && tuples.every(({ timeMs }) => timeMs === remote.timeMs);
    remote.repeatable = isWhole ? { body: new Uint8Array(body), hopCount, validityMs } : undefined;
    this.#watch(remote, tuples);
    return left.length > 0 ? new Drop('set-full', `${left.length} topology tuples from ${originator}`) : undefined;
  }

  /** Appendix A: no tuple names an address of this router. To be called when its addresses have changed. */
  forgetOwnAddresses(): void {
    for (const remote of this.#routers.values()) {
      remote.repeatable = undefined;
      if (this.#parts.local.partiallyOwns(remote.originator)) this.#drop(remote);
      else for (const tuple of tuplesOf(remote)) if (this.#isOwn(tuple)) this.#remove(remote, tuple);
    }
  }

  clear(): void {
    for (const remote of this.#routers.values()) this.#drop(remote);
  }

  #add(originator: Address): Remote {
    const sets = { router: new Map(), routable: new Map(), attached: new Map() };
    const remote: Remote = { originator, ansn: 0, timeMs: 0, dueMs: 0, repeatable: undefined, ...sets };
    this.#routers.set(originator, remote);
    this.#parts.events.remoteRouter.emit(remote, 'added');
    return remote;
  }

  /** §16.3.3.2 to §16.3.3.4. False if there is no room. */
  #record(remote: Remote, advertisement: Advertisement): boolean {
    const { kind, to, metric, reverseMetric, distance } = advertisement;
    const { routingSet, events, onChange } = this.#parts;
    const { originator: from, ansn, timeMs } = remote;
    const known = remote[kind].get(to);
    if (metric === UNKNOWN_METRIC) {
      if (known) this.#remove(remote, known);
    } else if (known) {
      const isChanged = known.metric !== metric || known.distance !== distance;
      Object.assign(known, { ansn, metric, reverseMetric, distance, timeMs });
      if (isChanged) routingSet.reweigh(known);
      if (isChanged) onChange();
    } else if (!this.#isOwn(advertisement)) {
      const count = remote.router.size + remote.routable.size + remote.attached.size;
      if (count >= LIMITS.topologyTuplesPerRouter || this.#tupleCount >= LIMITS.topologyTuples) return false;
      const tuple = { kind, from, to, ansn, metric, reverseMetric, distance, timeMs };
      remote[kind].set(to, tuple);
      this.#tupleCount++;
      routingSet.add(tuple);
      events.topology.emit(tuple, 'added');
      onChange();
    }
    return true;
  }

  #isOwn({ kind, to }: Advertisement): boolean {
    return kind === 'attached' ? this.#parts.local.fullyOwns(to) : this.#parts.local.partiallyOwns(to);
  }

  #remove(remote: Remote, tuple: TopologyTuple): void {
    remote[tuple.kind].delete(tuple.to);
    this.#tupleCount--;
    this.#parts.routingSet.remove(tuple);
    this.#parts.events.topology.emit(tuple, 'removed');
    this.#parts.onChange();
  }

  #drop(remote: Remote): void {
    for (const tuple of tuplesOf(remote)) this.#remove(remote, tuple);
    this.#routers.delete(remote.originator);
    this.#deadlines.forget(remote);
    this.#parts.events.remoteRouter.emit(remote, 'removed');
  }

  #expire(remote: Remote): void {
    const nowMs = this.#parts.clock.now();
    if (remote.timeMs <= nowMs) {
      this.#drop(remote);
      return;
    }
    for (const tuple of tuplesOf(remote)) if (tuple.timeMs <= nowMs) this.#remove(remote, tuple);
    this.#watch(remote, tuplesOf(remote));
  }

  #watch(remote: Remote, tuples: readonly TopologyTuple[]): void {
    remote.dueMs = tuples.reduce((dueMs, { timeMs }) => Math.min(dueMs, timeMs), remote.timeMs);
    this.#deadlines.watch(remote);
  }
}

function tuplesOf(remote: RemoteRouter): TopologyTuple[] {
  return [...remote.router.values(), ...remote.routable.values(), ...remote.attached.values()];
}
