/** Real SNMP engines whose standard modules say whatever a test writes into them, with no router behind. */
import { Address } from '../../core/address.ts';
import { after, type Clock } from '../../core/clock.ts';
import type { DatagramSocket, Endpoint } from '../../core/datagram.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { familyOf } from '../../mibs/conventions.ts';
import { meshwardenTopologyTable } from '../../mibs/meshwarden/index.ts';
import * as nhdp from '../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../mibs/olsrv2/index.ts';
import { sysLocation, sysName, sysUpTime } from '../../mibs/snmpv2.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { serveTree } from '../../snmp/engine/responder.ts';
import { SetRefusal } from '../../snmp/tree/binding.ts';
import { listedRows } from '../../snmp/tree/rows.ts';
import { MibTree } from '../../snmp/tree/tree.ts';
import { View } from '../../snmp/tree/view.ts';

export const credentials = { user: 'nms', authPassphrase: 'auth-secret-1', privPassphrase: 'priv-secret-1' };
const RUNGS = ['down', 'asymmetric', 'symmetric'] as const;

type Receiver = (datagram: Uint8Array, from: Endpoint) => void;

export class ScriptedRouter {
  originator: Address;
  /** It lists these, and answers at them. */
  addresses: Address[];
  name = '';
  location = '';
  silent = false;
  /** Falls silent once it has taken a SET. */
  fragile = false;
  helloIntervalMs = 2000;
  /** One periodic HELLO is sent each second, on top of this. */
  helloOffset = 0;
  upTicksOffset = 0;
  /** The Router Topology Set. */
  advertised: [string, string][] = [];
  /** What TCs give as the metric of the way back; 0 for none. */
  reverseMetric = 0;
  engineId = newEngineId();
  receive: Receiver = () => {};
  readonly #neighbors = new Map<
    string,
    { index: number; address: Address; rung: number; changes: number; made: number }
  >();
  readonly #clock: Clock;
  readonly #socket: DatagramSocket;

  #boots = 0;
  #bootMs = 0;

  constructor(clock: Clock, addresses: Address[], send: (datagram: Uint8Array) => void) {
    this.originator = addresses[0] as Address;
    this.addresses = addresses;
    this.#clock = clock;
    this.#socket = { send, onDatagram: (receiver) => (this.receive = receiver), close: async () => {} };
    this.boot();
  }

  boot(user: Partial<typeof credentials> & { writeView?: View } = {}) {
    this.#bootMs = this.#clock.now();
    this.#neighbors.clear();
    const users = [{ ...credentials, writeView: View.ALL, ...user }];
    const engine = new SnmpEngine({ id: this.engineId, boots: ++this.#boots, clock: this.#clock, users });
    const tree = new MibTree();
    this.#bindRouter(tree);
    this.#bindMesh(tree);
    serveTree(engine, tree);
    engine.listen(this.#socket);
  }

  /** Takes a neighbor through the states, one change for each step between them. */
  sees(address: string, ...states: (typeof RUNGS)[number][]) {
    const fresh = { index: this.#neighbors.size + 1, address: Address.parse(address), rung: 0, changes: 0, made: 0 };
    const neighbor = this.#neighbors.get(address) ?? fresh;
    this.#neighbors.set(address, neighbor);
    for (const rung of states.map((state) => RUNGS.indexOf(state))) {
      if (neighbor.rung === 0 && rung > 0) neighbor.made = this.#upTicks();
      neighbor.changes += Math.abs(rung - neighbor.rung);
      neighbor.rung = rung;
    }
    return this;
  }

  #upTicks() {
    return Math.floor((this.#clock.now() - this.#bootMs) / 10) + this.upTicksOffset;
  }

  #bindRouter(tree: MibTree) {
    tree.scalar(sysUpTime, () => this.#upTicks());
    tree.scalar(sysName, () => this.name);
    tree.scalar(sysLocation, () => this.location);
    tree.scalar(olsrv2.olsrv2OrigIpAddr, () => this.originator);
    const rows = listedRows(
      nhdp.nhdpInterfaceTable,
      () => [3, 4],
      (index) => [index] as const,
    );
    tree.table(nhdp.nhdpInterfaceTable, {
      rows,
      columns: {
        nhdpIfName: (index) => (index === 3 ? 'wlan0' : 'lo'),
        nhdpIfStatus: (index) => index === 3,
        nhdpHelloInterval: () => this.helloIntervalMs,
        nhdpHelloMinInterval: () => this.helloIntervalMs / 4,
        nhdpRefreshInterval: () => this.helloIntervalMs,
        nhdpHHoldTime: () => 3 * this.helloIntervalMs,
        nhdpLHoldTime: () => 3 * this.helloIntervalMs,
      },
      write: ({ values: { nhdpHelloInterval = 0 } }, set) => {
        if (nhdpHelloInterval < 100) throw new SetRefusal('inconsistentValue');
        set.onCommit(() => {
          this.helloIntervalMs = nhdpHelloInterval;
          this.silent = this.fragile;
          return () => {};
        });
      },
    });
    tree.table(nhdp.nhdpInterfacePerfTable, {
      rows,
      columns: {
        nhdpIfHelloMessagePeriodicXmits: () => Math.floor((this.#clock.now() - this.#bootMs) / 1000) + this.helloOffset,
        nhdpIfHelloMessageTriggeredXmits: () => 0,
      },
    });
    tree.table(nhdp.nhdpLibLocalIfSetTable, {
      rows: listedRows(
        nhdp.nhdpLibLocalIfSetTable,
        () => this.addresses,
        (own) => [this.addresses.indexOf(own)] as const,
      ),
      columns: { nhdpLibLocalIfSetIpAddr: (address) => address },
    });
  }

  #bindMesh(tree: MibTree) {
    const all = () => [...this.#neighbors.values()];
    const rowsOf = (list: typeof all) =>
      listedRows(nhdp.nhdpNibNeighborSetTable, list, ({ index }) => [index] as const);
    const rows = rowsOf(() => all().filter(({ rung }) => rung > 0));
    tree.scalar(nhdp.nhdpNibNeighborSetChanges, () => all().reduce((sum, { changes }) => sum + changes, 0));
    tree.table(nhdp.nhdpNibNeighborSetTable, {
      rows,
      columns: { nhdpNibNeighborSetNSymmetric: ({ rung }) => rung === 2 },
    });
    tree.table(olsrv2.olsrv2NibNeighborSetTable, {
      rows,
      columns: { olsrv2NibNeighborSetNOrigIpAddr: ({ address }) => address },
    });
    tree.table(nhdp.nhdpDiscNeighborSetPerfTable, {
      rows: rowsOf(all),
      columns: {
        nhdpDiscNeighborNibNeighborSetChanges: ({ changes }) => changes,
        nhdpDiscNeighborNibNeighborSetUpTime: ({ made }) => made,
      },
    });
    const advertised = listedRows(
      olsrv2.olsrv2TibRouterTopologySetTable,
      () => this.advertised.map(([from, to]) => [Address.parse(from), Address.parse(to)] as const),
      ([from, to]) => [familyOf(from), from, familyOf(to), to] as const,
    );
    tree.table(olsrv2.olsrv2TibRouterTopologySetTable, {
      rows: advertised,
      columns: { olsrv2TibRouterTopologySetMetricValue: () => 1024 },
    });
    tree.table(meshwardenTopologyTable, {
      rows: advertised,
      columns: { meshwardenTopologyReverseMetric: () => this.reverseMetric },
    });
  }
}

/** Its home is 10.0.0.1. A datagram takes `path.delayMs` to arrive, and its answer none. */
export function scriptedWorld() {
  const clock = new VirtualClock();
  const routers: Pick<ScriptedRouter, 'addresses' | 'silent' | 'receive'>[] = [];
  const sent = new Map<string, number>();
  let receive: Receiver = () => {};
  let asked: Endpoint;
  const path = { delayMs: 10 };
  const socket: DatagramSocket = {
    send(datagram, to) {
      sent.set(`${to.address}`, (sent.get(`${to.address}`) ?? 0) + 1);
      after(clock, path.delayMs, () => {
        asked = to;
        const router = routers.findLast(({ addresses, silent }) => !silent && addresses.includes(to.address));
        router?.receive(datagram, { address: Address.parse('10.0.0.250'), port: 40_000 });
      });
    },
    onDatagram: (receiver) => (receive = receiver),
    close: async () => {},
  };
  const add = (...addresses: string[]) => {
    const router = new ScriptedRouter(clock, addresses.map(Address.parse), (datagram) => {
      if (!router.silent) receive(datagram, asked);
    });
    routers.push(router);
    return router;
  };
  /** A socket for some other agent. */
  const attach = (addresses: Address[]): DatagramSocket => ({
    send: (datagram) => receive(datagram, asked),
    onDatagram: (receiver) => routers.push({ addresses, silent: false, receive: receiver }),
    close: async () => {},
  });
  return { clock, socket, credentials, home: Address.parse('10.0.0.1'), sent, path, add, attach };
}

/** The home router, and one neighbor. */
export function scriptedPair() {
  const world = scriptedWorld();
  const near = Object.assign(world.add('10.0.0.1').sees('10.0.0.2', 'symmetric'), { name: 'near' });
  const far = Object.assign(world.add('10.0.0.2').sees('10.0.0.1', 'symmetric'), { name: 'far' });
  return { ...world, near, far };
}
