/** The Topology Information Base without the Routing Set (RFC 7181 §10, §16.3.3, §16.3.4 and §17.5). */
import type { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import { Deadlines } from '../../core/deadlines.ts';
import { Drop } from '../drops.ts';
import { LIMITS } from '../limits.ts';
import { EXPIRED } from '../nhdp/tuples.ts';
import type { Frame } from '../wire/message.ts';
import { Content } from '../wire/seal.ts';
import type { Olsrv2Events } from './events.ts';
import type { LocalRouter } from './local-router.ts';
import type { Advertisement, Tc } from './read-tc.ts';
import type { RoutingSet } from './routing-set.ts';
import { isNewer } from './sequence.ts';
import type { TcExtension } from './tc-extension.ts';
import { UNKNOWN_METRIC } from './tlvs.ts';
import type { RemoteRouter, TopologyTuple, Validity } from './tuples.ts';

/**
 * No TC is delayed for this long. So an older ANSN that comes later still is from a router that has restarted, or the
 * newer one was forged, and to refuse it (§16.3.3.1) would keep the router out for the rest of the validity time.
 */
const ANSN_BINDS_FOR_MS = 30_000;

interface Remote extends RemoteRouter {
  /** When its last TC was accepted. */
  acceptedMs: number;
  /** No later than when it or the first of its tuples expires. */
  dueMs: number;
  /** Whether the ANSN has changed since the last complete TC. */
  needsPurge: boolean;
  /** The TC that all of its tuples came from, if one did. Most TCs repeat the one before, and need not be read again. */
  repeatable: Content | undefined;
  /** Of its last TC. */
  validity: Validity;
  validityMs: number;
}

export interface TopologyParts {
  readonly clock: Clock;
  readonly events: Olsrv2Events;
  readonly local: LocalRouter;
  readonly routingSet: RoutingSet;
  readonly extensions: readonly TcExtension[];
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

  get tupleCount(): number {
    return this.#tupleCount;
  }

  /** Whether a TC's body is known to be that of its originator's last. */
  isRepeat(originator: Address, frame: Frame): boolean {
    return this.#routers.get(originator)?.repeatable?.isOf(frame) ?? false;
  }

  /** Processes a TC whose body repeats its originator's last. False if it does not, and nothing was done. */
  renew(originator: Address, frame: Frame): boolean {
    const remote = this.#routers.get(originator);
    if (!remote?.repeatable?.isOf(frame)) return false;
    remote.acceptedMs = this.#parts.clock.now();
    remote.timeMs = remote.dueMs = remote.validity.timeMs = remote.acceptedMs + remote.validityMs;
    return true;
  }

  process(tc: Tc, frame: Frame): Drop | undefined {
    const { originator, ansn, validityMs } = tc;
    if (ansn === undefined) return undefined;
    const nowMs = this.#parts.clock.now();
    const known = this.#routers.get(originator);
    // §16.3.3.1
    const isOlder = known !== undefined && isNewer(known.ansn, ansn);
    if (isOlder && nowMs < known.acceptedMs + ANSN_BINDS_FOR_MS) {
      return new Drop('stale-ansn', `${ansn} from ${originator}`);
    }
    if (!known && this.#routers.size >= LIMITS.advertisingRouters) {
      return new Drop('set-full', 'the Advertising Remote Router Set');
    }
    const remote = known ?? this.#add(originator);
    remote.needsPurge ||= remote.ansn !== ansn;
    remote.ansn = ansn;
    remote.acceptedMs = nowMs;
    remote.timeMs = nowMs + validityMs;
    remote.validity = { timeMs: remote.timeMs };
    remote.validityMs = validityMs;

    const { extensions, local } = this.#parts;
    const admissions = extensions.flatMap((extension) => extension.admit?.(tc) ?? []);
    const left = tc.advertisements.filter((one) => {
      const isAdmitted = admissions.every((admits) => admits(one));
      return !this.#record(remote, isAdmitted ? one : { ...one, metric: UNKNOWN_METRIC });
    });
    if ((tc.isComplete || isOlder) && remote.needsPurge) this.#purge(remote);

    const readers = admissions.length + extensions.filter((extension) => extension.receive?.(tc)).length;

    // What was left out, for want of room or as a former address of this router, must get another chance.
    const isUsedWhole = left.length + readers === 0 && !local.hasFormerAddresses;
    const isRepeatable = isUsedWhole && !tc.dependsOnHopCount && givesAllTuples(tc, remote);
    remote.repeatable = isRepeatable ? new Content(frame) : undefined;
    remote.dueMs = isRepeatable ? remote.timeMs : Math.min(remote.dueMs, remote.timeMs);
    this.#deadlines.watch(remote);
    return left.length > 0 ? new Drop('set-full', `${left.length} topology tuples from ${originator}`) : undefined;
  }

  /** The next TC of every router is read in full: for when an extension has come, or has changed its mind. */
  forgetRepeats(): void {
    for (const remote of this.#routers.values()) remote.repeatable = undefined;
  }

  /** Appendix A: no tuple names an address of this router. To be called when its addresses have changed. */
  forgetOwnAddresses(): void {
    this.forgetRepeats();
    for (const remote of this.#routers.values()) {
      if (this.#parts.local.partiallyOwns(remote.originator)) this.#drop(remote);
      else for (const tuple of tuplesOf(remote)) if (this.#isOwn(tuple)) this.#remove(remote, tuple);
    }
  }

  clear(): void {
    for (const remote of this.#routers.values()) this.#drop(remote);
  }

  #add(originator: Address): Remote {
    const remote: Remote = {
      originator,
      ansn: 0,
      timeMs: EXPIRED,
      router: new Map(),
      routable: new Map(),
      attached: new Map(),
      acceptedMs: EXPIRED,
      dueMs: Infinity,
      needsPurge: false,
      repeatable: undefined,
      validity: { timeMs: EXPIRED },
      validityMs: 0,
    };
    this.#routers.set(originator, remote);
    this.#parts.events.remoteRouter.emit(remote, 'added');
    return remote;
  }

  /** §16.3.3.2 to §16.3.3.4. False if there is no room. */
  #record(remote: Remote, advertisement: Advertisement): boolean {
    const { kind, to, metric, reverseMetric, distance } = advertisement;
    const { routingSet, events, onChange } = this.#parts;
    const { originator: from, ansn, validity } = remote;
    const known = remote[kind].get(to);
    if (metric === UNKNOWN_METRIC) {
      if (known) this.#remove(remote, known);
    } else if (known) {
      const isChanged = known.metric !== metric || known.distance !== distance;
      Object.assign(known, { ansn, metric, reverseMetric, distance, validity });
      if (isChanged) routingSet.reweigh(known);
      if (isChanged) onChange();
    } else if (!this.#isOwn(advertisement)) {
      if (countOf(remote) >= LIMITS.topologyTuplesPerRouter || this.#tupleCount >= LIMITS.topologyTuples) return false;
      const tuple = { kind, from, to, ansn, metric, reverseMetric, distance, validity };
      remote[kind].set(to, tuple);
      this.#tupleCount++;
      routingSet.add(tuple);
      events.topology.emit(tuple, 'added');
      onChange();
    }
    return true;
  }

  /** §16.3.4. A tuple whose number differs from its router's came earlier, however far the numbers wrapped. */
  #purge(remote: Remote): void {
    for (const tuple of tuplesOf(remote)) if (tuple.ansn !== remote.ansn) this.#remove(remote, tuple);
    remote.needsPurge = false;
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
    for (const tuple of tuplesOf(remote)) if (tuple.validity.timeMs <= nowMs) this.#remove(remote, tuple);
    remote.dueMs = tuplesOf(remote).reduce((dueMs, { validity }) => Math.min(dueMs, validity.timeMs), remote.timeMs);
    this.#deadlines.watch(remote);
  }
}

function givesAllTuples({ isComplete, advertisements }: Tc, remote: RemoteRouter): boolean {
  const given = new Set(advertisements.flatMap(({ kind, to }) => remote[kind].get(to) ?? []));
  return isComplete && given.size === countOf(remote);
}

function countOf(remote: RemoteRouter): number {
  return remote.router.size + remote.routable.size + remote.attached.size;
}

function tuplesOf(remote: RemoteRouter): TopologyTuple[] {
  return [...remote.router.values(), ...remote.routable.values(), ...remote.attached.values()];
}
