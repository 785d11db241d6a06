/** What other routers' TCs have said: who routes by source, and the source-specific part of the Attached Network Set. */
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import { Deadlines } from '../../../core/deadlines.ts';
import type { Tc } from '../../olsrv2/read-tc.ts';
import { UNKNOWN_METRIC } from '../../olsrv2/tlvs.ts';
import { readNetworks, type SourceNetwork, saysCapable } from './tlvs.ts';

export const MOST_NETWORKS_PER_GATEWAY = 256;
export const MOST_NETWORKS = 4096;

export interface Offer extends SourceNetwork {
  readonly gateway: Address;
}

interface Tuple extends Offer {
  distance: number;
  metric: number;
  ansn: number | undefined;
  timeMs: number;
}

/** Names a pair of prefixes. */
export function pairOf({ network, source }: SourceNetwork): string {
  return `${network} from ${source}`;
}

export class Offers {
  /** Originator addresses. */
  readonly capable = new Set<Address>();
  refused = 0;
  readonly #tuples = new Set<Tuple>();
  readonly #byGateway = new Map<Address, Map<string, Tuple>>();
  readonly #clock: Clock;
  readonly #deadlines: Deadlines<Tuple>;
  readonly #onChange: () => void;

  constructor(clock: Clock, onChange: () => void) {
    this.#clock = clock;
    this.#onChange = onChange;
    this.#deadlines = new Deadlines(
      clock,
      ({ timeMs }) => timeMs,
      (tuple) => this.#remove(tuple),
    );
  }

  get all(): ReadonlySet<Offer> {
    return this.#tuples;
  }

  /** True if the TC has networks, which its repeats must renew. */
  receive(tc: Tc, metricType: number): boolean {
    const { originator, message, ansn } = tc;
    const isCapable = saysCapable(message);
    if (isCapable !== this.capable.has(originator)) {
      this.capable[isCapable ? 'add' : 'delete'](originator);
      this.#onChange();
    }
    const { networks, malformed } = readNetworks(message, metricType);
    this.refused += malformed;
    // RFC 7181 §16.3.4. It comes first, so that what has gone leaves room for what is new.
    if (tc.isComplete) {
      const listed = new Set(networks.map(pairOf));
      for (const [pair, tuple] of this.#byGateway.get(originator) ?? []) {
        if (tuple.ansn !== ansn && !listed.has(pair)) this.#remove(tuple);
      }
    }
    for (const network of networks) this.#record(network, tc);
    return networks.length > 0;
  }

  forget(originator: Address): void {
    for (const tuple of this.#byGateway.get(originator)?.values() ?? []) this.#remove(tuple);
    if (this.capable.delete(originator)) this.#onChange();
  }

  /** RFC 7181 §16.3.3.4, and the paper's §III-B3a. */
  #record(network: SourceNetwork, { originator: gateway, ansn, validityMs }: Tc): void {
    const { distance, metric } = network;
    const tuples = this.#byGateway.get(gateway) ?? new Map<string, Tuple>();
    const known = tuples.get(pairOf(network));
    const timeMs = this.#clock.now() + validityMs;
    if (metric === UNKNOWN_METRIC) {
      if (known) this.#remove(known);
    } else if (known) {
      if (known.metric !== metric || known.distance !== distance) this.#onChange();
      this.#deadlines.watch(Object.assign(known, { distance, metric, ansn, timeMs }));
    } else if (tuples.size >= MOST_NETWORKS_PER_GATEWAY || this.#tuples.size >= MOST_NETWORKS) {
      this.refused++;
    } else {
      const tuple = { ...network, gateway, ansn, timeMs };
      this.#byGateway.set(gateway, tuples.set(pairOf(tuple), tuple));
      this.#tuples.add(tuple);
      this.#deadlines.watch(tuple);
      this.#onChange();
    }
  }

  #remove(tuple: Tuple): void {
    const tuples = this.#byGateway.get(tuple.gateway);
    tuples?.delete(pairOf(tuple));
    if (tuples?.size === 0) this.#byGateway.delete(tuple.gateway);
    this.#tuples.delete(tuple);
    this.#deadlines.forget(tuple);
    this.#onChange();
  }
}
