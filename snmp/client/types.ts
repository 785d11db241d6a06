import type { Endpoint } from '../../core/datagram.ts';
import type { Credentials } from '../credentials.ts';
import type { Oid } from '../oid.ts';
import type { SnmpValue, Varbind } from '../value.ts';

export interface Patience {
  /** How long to wait for the reply to one datagram: 2,000 unless given. */
  readonly timeoutMs?: number;
  /** How often to send again: 2 unless given. */
  readonly retries?: number;
}

export interface TargetOptions extends Patience {
  readonly endpoint: Endpoint;
  readonly credentials: Credentials;
}

export interface SetOptions extends Patience {
  /** The one SNMPv3 engine that may carry it out: the target's `engine` unless given, or else the first that answers. */
  readonly engineId?: Uint8Array;
}

export interface BulkOptions extends Patience {
  readonly nonRepeaters?: number;
  readonly maxRepetitions: number;
}

export interface WalkOptions extends Patience {
  /** Start after this index, instead of at the first row. */
  readonly after?: Oid;
  /** Rows to ask for in one request: 25 unless given. */
  readonly maxRepetitions?: number;
  /** The walk fails with `too-many-rows` beyond this: 100,000 unless given. */
  readonly maxRows?: number;
  /** Takes each row as soon as it is whole, in order. The walk then keeps none, and resolves to none. */
  readonly onRow?: (row: WalkRow) => void;
}

export interface WalkRow {
  /** What follows the column's OID. */
  readonly index: Oid;
  /** One for each column that was asked for; undefined where the row has none. */
  readonly values: readonly (SnmpValue | undefined)[];
}

export interface TargetTraffic {
  datagramsSent: number;
  datagramsReceived: number;
  octetsSent: number;
  octetsReceived: number;
}

/**
 * One agent, from `SnmpClient.target`. Keep it between polls, since it remembers the agent's engine and so saves a round
 * trip. It needs no closing. Requests may overlap, and they reject with an `SnmpError`.
 */
export interface SnmpTarget {
  readonly endpoint: Endpoint;
  /** The agent's SNMPv3 engine, as of its last accepted reply. A new id means a replaced device. */
  readonly engine: { readonly id: Uint8Array; readonly boots: number } | undefined;
  readonly traffic: Readonly<TargetTraffic>;
  /** One varbind for each OID, in order. What the agent lacks is an exception value, not an error. */
  get(oids: readonly Oid[], patience?: Patience): Promise<Varbind[]>;
  /** The varbinds as they came: the non-repeaters, then row by row. The agent may cut them short anywhere. */
  getBulk(oids: readonly Oid[], options: BulkOptions): Promise<Varbind[]>;
  /** It is signed for one engine only, so it times out at a device that has been replaced since the last read. */
  set(varbinds: readonly Varbind[], options?: SetOptions): Promise<Varbind[]>;
  /** Walks columns (or any subtrees) side by side, and joins them into rows in increasing order of index. */
  walk(columns: readonly Oid[], options?: WalkOptions): Promise<WalkRow[]>;
}
