import { Signal } from '../../core/signal.ts';
import type {
  LinkStatus,
  LinkTuple,
  LostNeighborTuple,
  ManetInterface,
  NeighborState,
  NeighborTuple,
  TwoHopTuple,
} from './tuples.ts';

export type Change = 'added' | 'changed' | 'removed';

/** `local`: an interface, an address or a parameter of this router changed. */
export type Cause = 'hello' | 'reported-lost' | 'timeout' | 'link-quality' | 'local';

/** One HELLO message on the air. A neighborhood too large for one packet takes several at once. */
export interface SentHello {
  readonly iface: ManetInterface;
  readonly triggered: boolean;
  /** Counted from 0 within those that go at once. */
  readonly part: number;
  readonly octets: number;
  /** How many links it lists in each status. They are counted in part 0. */
  readonly symmetric: number;
  readonly heard: number;
  readonly lost: number;
}

/**
 * What happens in NHDP, in both families. A change is told once the Information Bases are consistent again, so a
 * listener sees the tuple as the whole message or time-out left it. A listener must not change the router.
 */
export class NhdpEvents {
  /** `changed`: its status or its addresses. `previous` is its status before; `lost` for a new link. */
  readonly link = new Signal<[link: LinkTuple, change: Change, previous: LinkStatus, cause: Cause]>();
  /** `changed`: its state, its addresses or its originator. `link` is the one whose change led to this. */
  readonly neighbor = new Signal<
    [neighbor: NeighborTuple, change: Change, previous: NeighborState, cause: Cause, link: LinkTuple]
  >();
  /** `changed`: N2_lost. */
  readonly twoHop = new Signal<[tuple: TwoHopTuple, change: Change]>();
  /** Unlike the others, this one is told at once. */
  readonly lostNeighbor = new Signal<[tuple: LostNeighborTuple, change: Change]>();
  readonly helloSent = new Signal<[hello: SentHello]>();
  /** A valid HELLO has been processed. */
  readonly helloReceived = new Signal<[link: LinkTuple, octets: number]>();
}
