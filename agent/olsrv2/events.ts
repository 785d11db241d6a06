import type { Address, Family } from '../../core/address.ts';
import { Signal } from '../../core/signal.ts';
import type { ManetInterface } from '../nhdp/tuples.ts';
import type { RemoteRouter, Route, TopologyTuple } from './tuples.ts';

/** One TC message on one interface. */
export interface SentTc {
  readonly iface: ManetInterface;
  readonly kind: 'periodic' | 'triggered' | 'forwarded';
  /** Counted from 0 within the messages of a TC that is too large for one. */
  readonly part: number;
  readonly octets: number;
  /** How many MPR selectors this router's own TC lists. They are counted in part 0. */
  readonly selectors: number;
}

/** What happens in OLSRv2, in both families. A listener must not change the router. */
export class Olsrv2Events {
  readonly remoteRouter = new Signal<[router: RemoteRouter, change: 'added' | 'removed']>();
  readonly topology = new Signal<[tuple: TopologyTuple, change: 'added' | 'removed']>();
  /** `route` is undefined for one that is gone, and `previous` for a new one. */
  readonly route = new Signal<[destination: Address, route: Route | undefined, previous: Route | undefined]>();
  /** After the `route` events of one calculation. */
  readonly routesRecalculated = new Signal<[family: Family, changedRoutes: number]>();
  readonly mprsRecalculated = new Signal<[family: Family, changed: boolean]>();
  readonly tcSent = new Signal<[tc: SentTc]>();
  /** A valid TC that had not been processed before. */
  readonly tcReceived = new Signal<[iface: ManetInterface, octets: number]>();
}
