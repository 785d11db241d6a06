/**
 * What a varbind of olsrv2TibRoutingSetTable costs at 10,000 rows against 100, while routes change.
 *
 * The agent learns its routes from two real routers: one announces the standing networks, and the other replaces its
 * own few all the time. A manager walks the table with authPriv. Only the agent's handling of its requests is timed.
 */
import { Agent } from '../agent/agent.ts';
import { Router, type RouterConfig, type RouterOptions } from '../agent/router.ts';
import { memoryStore } from '../agent/state.ts';
import { Address } from '../core/address.ts';
import { after } from '../core/clock.ts';
import type { DatagramSocket, Endpoint } from '../core/datagram.ts';
import { randomBelow, seededRandom } from '../core/random.ts';
import { VirtualClock } from '../lab/virtual-clock.ts';
import { olsrv2TibRoutingSetTable } from '../mibs/olsrv2/index.ts';
import { SnmpClient } from '../snmp/client/client.ts';
import { startsWith } from '../snmp/oid.ts';
import { USER } from './support/snmp-agent-table.ts';

const SIZES = [100, 10_000];
const ROUNDS = 9;
const VARBINDS_PER_ROUND = 120_000;
const VARBINDS_PER_REQUEST = 25;
const CHANGING_ROUTES = 10;
const VARBINDS_PER_CHANGE = 10_000;

const AGENT = Address.parse('10.0.0.1');
const ENDPOINT: Endpoint = { address: AGENT, port: 161 };

type Config = Pick<RouterConfig, 'originators' | 'interfaces'>;

function configOf(address: Address): Config {
  return { originators: [address], interfaces: [{ index: 1, name: 'wlan0', addresses: [address], manet: true }] };
}

function networks(numbers: readonly number[]): RouterConfig['attachedNetworks'] {
  return numbers.map((n) => ({ network: Address.of(Uint8Array.of(172, n >> 8, n, 0), 24), distance: 1, metric: 1 }));
}

function cpuTimeMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Two ends of a wire. `spent.ms` is the CPU time that the second took over its datagrams. */
function wire(spent: { ms: number }): [DatagramSocket, DatagramSocket] {
  const receivers: ((datagram: Uint8Array, from: Endpoint) => void)[] = [];
  const end = (own: 0 | 1): DatagramSocket => ({
    send(datagram) {
      queueMicrotask(() => {
        const startMs = cpuTimeMs();
        receivers[1 - own]?.(datagram, ENDPOINT);
        if (own === 0) spent.ms += cpuTimeMs() - startMs;
      });
    },
    onDatagram(receiver) {
      receivers[own] = receiver;
    },
    async close() {},
  });
  return [end(0), end(1)];
}

/** An agent with `size` routes, and the function that replaces some of them. */
function startMesh(clock: VirtualClock, size: number, socket: DatagramSocket): () => void {
  const random = seededRandom(size);
  const options = (source: Address, hearers: () => Router[]): RouterOptions => ({
    clock,
    random,
    transmit(_iface, packet) {
      for (const router of hearers()) after(clock, 1, () => router.receive(1, source, packet));
    },
  });
  const gateway = (address: Address): Router => {
    const router = new Router(options(address, () => [agent.router]));
    router.configure({
      ...configOf(address),
      parameters: { router: { tcIntervalMs: 3_600_000, tcMinIntervalMs: 500 } },
    });
    return router;
  };
  const [standing, changing] = [gateway(Address.parse('10.0.0.2')), gateway(Address.parse('10.0.0.3'))];
  const agent: Agent = new Agent({
    ...options(AGENT, () => [standing, changing]),
    store: memoryStore(),
    config: { name: 'bench', ...configOf(AGENT) },
    snmp: { sockets: { ipv4: socket }, users: [{ ...USER, access: 'read' }] },
  });
  clock.runFor(5000);
  const count = size - CHANGING_ROUTES - 2;
  standing.configure({ attachedNetworks: networks(Array.from({ length: count }, (_, n) => 2 * n)) });
  return () => {
    const numbers = new Set<number>();
    while (numbers.size < CHANGING_ROUTES) numbers.add(2 * randomBelow(random, count) + 1);
    changing.configure({ attachedNetworks: networks([...numbers]) });
    clock.runFor(2000);
    const { routes } = agent.router.stacks.ipv4.olsrv2.routingSet;
    if (routes.size !== size) throw new Error(`the agent has ${routes.size} routes, not ${size}`);
  };
}

/** Returns the function that runs one round, and gives its microseconds per varbind. */
function prepare(size: number): () => Promise<number> {
  const clock = new VirtualClock();
  const spent = { ms: 0 };
  const [near, far] = wire(spent);
  const changeRoutes = startMesh(clock, size, far);
  const target = new SnmpClient({ clock, sockets: { ipv4: near } }).target({ endpoint: ENDPOINT, credentials: USER });
  const table = olsrv2TibRoutingSetTable.oid;
  let oid = table;
  return async () => {
    spent.ms = 0;
    let varbinds = 0;
    for (let changeAt = 0; varbinds < VARBINDS_PER_ROUND; ) {
      if (varbinds >= changeAt) {
        changeRoutes();
        changeAt += VARBINDS_PER_CHANGE;
      }
      const reply = await target.getBulk([oid], { maxRepetitions: VARBINDS_PER_REQUEST });
      const last = reply.at(-1)?.oid ?? [];
      varbinds += reply.length;
      oid = startsWith(last, table) ? last : table;
    }
    return (1000 * spent.ms) / varbinds;
  };
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] as number;

const subjects = SIZES.map((size) => ({ size, run: prepare(size), costs: [] as number[] }));
for (let round = 0; round <= ROUNDS; round++) {
  for (const { run, costs } of subjects) {
    const cost = await run();
    // The first round warms the compiler up.
    if (round > 0) costs.push(cost);
  }
}
const smallest = subjects[0]?.costs ?? [];
console.table(
  subjects.map(({ size, costs }) => ({
    rows: size,
    'µs per varbind': Number(median(costs).toFixed(2)),
    'against 100 rows': Number(median(costs.map((cost, round) => cost / (smallest[round] as number))).toFixed(2)),
  })),
);
