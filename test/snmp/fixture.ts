/** A small agent with a scalar or column of each kind, and a network for it in virtual time. */
import { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import { type DatagramSocket, type Endpoint, formatEndpoint } from '../../core/datagram.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { RowStatus } from '../../mibs/conventions.ts';
import * as smi from '../../mibs/define.ts';
import { Counter64, Integer32, OctetString, ranged, sized, Unsigned32 } from '../../mibs/syntax.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import type { Credentials } from '../../snmp/credentials.ts';
import { type EngineOptions, SnmpEngine } from '../../snmp/engine/engine.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { bindEngineObjects } from '../../snmp/engine/objects.ts';
import { serveTree } from '../../snmp/engine/responder.ts';
import { type Drafted, type RowState, SetRefusal } from '../../snmp/tree/binding.ts';
import { listedRows } from '../../snmp/tree/rows.ts';
import { MibTree, type TreeOptions } from '../../snmp/tree/tree.ts';
import { View } from '../../snmp/tree/view.ts';

export const root = smi.branch(smi.experimental, 9999, 'root');

export const { low, high, blob, big } = smi.scalars(root, {
  low: smi.readWrite(1, ranged(Unsigned32, 1, 1000), 'Never above high.'),
  high: smi.readWrite(2, Unsigned32, 'Never below low.'),
  blob: smi.readWrite(3, sized(OctetString, [0, 4000]), 'Any octets.'),
  big: smi.readOnly(4, Counter64, 'The greatest.'),
});

export const itemTable = smi.table(root, 5, 'itemTable', {
  description: 'Items.',
  row: 'An item.',
  columns: {
    itemIndex: smi.notAccessible(1, ranged(Unsigned32, 1, 2 ** 32 - 1), 'Its number.'),
    itemSize: smi.readCreate(2, Integer32, 'Required, and locked while active.'),
    itemNote: smi.readCreate(3, OctetString, 'Optional.'),
    itemStatus: smi.readCreate(4, RowStatus, 'Its state.'),
  },
  index: (own) => [own.itemIndex],
});
export const { itemSize, itemNote, itemStatus } = itemTable.columns;

interface Item {
  readonly itemSize?: number;
  readonly itemNote?: Uint8Array;
  readonly status: RowState;
}

export function newTree(rows = 0, options?: TreeOptions) {
  const state = { low: 10, high: 20, blob: new Uint8Array() as Uint8Array, items: new Map<number, Item>() };
  for (let index = 1; index <= rows; index++) state.items.set(index, { itemSize: -index, status: 'active' });
  const draft: Drafted<typeof state> = {
    begin: () => ({ ...state, items: new Map(state.items) }),
    check(next) {
      if (next.low > next.high) throw new SetRefusal('inconsistentValue', low, high);
    },
    commit(next) {
      const before = { ...state };
      Object.assign(state, next);
      return () => Object.assign(state, before);
    },
  };
  const tree = new MibTree(options);
  tree.scalar(low, { read: () => state.low, write: (low, set) => Object.assign(set.draft(draft), { low }) });
  tree.scalar(high, { read: () => state.high, write: (high, set) => Object.assign(set.draft(draft), { high }) });
  tree.scalar(blob, { read: () => state.blob, write: (blob, set) => Object.assign(set.draft(draft), { blob }) });
  tree.scalar(big, () => 2n ** 64n - 1n);
  tree.table(itemTable, {
    rows: listedRows(
      itemTable,
      () => state.items,
      ([index]) => [index],
    ),
    columns: {
      itemSize: ([, item]) => item.itemSize,
      itemNote: ([, item]) => item.itemNote,
      itemStatus: ([, item]) => item.status,
    },
    required: ['itemSize'],
    lockedWhileActive: ['itemSize'],
    write({ index: [index], row, values, status }, set) {
      if (status === 'destroy') set.draft(draft).items.delete(index);
      else set.draft(draft).items.set(index, { ...row?.[1], ...values, status });
    },
  });
  return { tree, state };
}

export const ADMIN = { user: 'admin', authPassphrase: 'admin signs', privPassphrase: 'admin hides' };
export const GUEST = { user: 'guest', authPassphrase: 'guest signs', privPassphrase: 'guest hides' };
export const ENGINE_ID = newEngineId(Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8));

export interface AgentOptions extends Partial<EngineOptions> {
  readonly rows?: number;
}

export function newAgent(clock: Clock, socket: DatagramSocket, options: AgentOptions = {}) {
  const { tree, state } = newTree(options.rows);
  const users = [
    { ...ADMIN, writeView: View.ALL },
    { ...GUEST, readView: new View([root.oid], [blob.oid]) },
  ];
  const engine = new SnmpEngine({ id: ENGINE_ID, boots: 1, clock, users, ...options });
  const faults: unknown[] = [];
  engine.faults.on((fault) => faults.push(fault));
  serveTree(engine, tree);
  bindEngineObjects(tree, engine);
  engine.listen(socket);
  return { engine, tree, state, faults };
}

export const at = (host: number, port = 161): Endpoint => ({
  address: Address.of(Uint8Array.of(10, 0, host >> 8, host)),
  port,
});
export const AGENT = at(1);
export const MANAGER = at(0, 40_000);

export interface Flight {
  readonly datagram: Uint8Array;
  readonly from: Endpoint;
  readonly to: Endpoint;
}

/** Exists only in memory. Every datagram takes 10 ms. */
export class Network {
  readonly clock = new VirtualClock();
  readonly log: Flight[] = [];
  drops: (flight: Flight) => boolean = () => false;
  readonly #receivers = new Map<string, (datagram: Uint8Array, from: Endpoint) => void>();

  socket(local: Endpoint): DatagramSocket {
    return {
      send: (datagram, to) => {
        const flight = { datagram, from: local, to };
        this.log.push(flight);
        if (!this.drops(flight)) this.clock.at(this.clock.now() + 10, () => this.deliver(flight));
      },
      onDatagram: (receiver) => this.#receivers.set(formatEndpoint(local), receiver),
      close: async () => void this.#receivers.delete(formatEndpoint(local)),
    };
  }

  /** Delivers at once, and returns what was sent because of it. */
  deliver({ datagram, from, to }: Flight): Flight[] {
    const before = this.log.length;
    this.#receivers.get(formatEndpoint(to))?.(datagram, from);
    return this.log.slice(before);
  }

  /** Runs time until the promise settles. */
  async settle<T>(promise: Promise<T>): Promise<T> {
    let isSettled = false;
    const note = () => {
      isSettled = true;
    };
    promise.then(note, note);
    await this.clock.runForAsync(0);
    while (!isSettled) {
      if (this.clock.nextDueMs === Infinity) throw new Error('the promise waits for nothing that the clock knows of');
      await this.clock.runForAsync(this.clock.nextDueMs - this.clock.now());
    }
    return promise;
  }
}

export function newWorld(options: AgentOptions = {}) {
  const network = new Network();
  const { clock } = network;
  const client = new SnmpClient({ clock, sockets: { ipv4: network.socket(MANAGER) } });
  const restart = (changes: AgentOptions) => newAgent(clock, network.socket(AGENT), { ...options, ...changes });
  const as = (credentials: Credentials) => client.target({ endpoint: AGENT, credentials });
  return { network, clock, client, restart, as, admin: as(ADMIN), ...restart({}) };
}
