/**
 * The airtime of fetching every router's records in lab meshes of 50 routers, as a share of OLSRv2's own traffic. It is
 * also held against reading seven counters every second, which would still not say which neighbor changed.
 * Octets are counted on every hop, with retries and with IPv4 and UDP headers.
 */
import type { Address } from '../core/address.ts';
import { seededRandom } from '../core/random.ts';
import { AgentMesh, SNMP_PORT } from '../lab/agents.ts';
import { RADIO } from '../lab/mesh.ts';
import { nthAddress } from '../lab/topology/addresses.ts';
import { generateTopology } from '../lab/topology/generate.ts';
import type { Topology } from '../lab/topology/topology.ts';
import { VirtualClock } from '../lab/virtual-clock.ts';
import { instanceOf, type Oid } from '../mibs/define.ts';
import * as nhdp from '../mibs/nhdp/index.ts';
import * as olsrv2 from '../mibs/olsrv2/index.ts';
import { advance, FIRST_CURSOR, pageOid } from '../mibs/report/cursor.ts';
import { sysUpTime } from '../mibs/snmpv2.ts';
import { SnmpClient } from '../snmp/client/client.ts';
import type { SnmpTarget } from '../snmp/client/types.ts';

const ROUTERS = 50;
const MINUTE_MS = 60_000;
const HEADER_OCTETS = 28;

const COUNTERS = [
  ...[
    nhdp.nhdpIfHelloMessagePeriodicXmits,
    nhdp.nhdpIfHelloMessageTriggeredXmits,
    olsrv2.olsrv2IfTcMessagePeriodicXmits,
    olsrv2.olsrv2IfTcMessageTriggeredXmits,
  ].map(({ oid }) => [...oid, RADIO.index]),
  ...[
    nhdp.nhdpNibNeighborSetChanges,
    olsrv2.olsrv2MPRSetRecalculationCount,
    olsrv2.olsrv2RoutingSetRecalculationCount,
  ].map(instanceOf),
];

function readerOf(target: SnmpTarget): () => Promise<void> {
  let cursor = FIRST_CURSOR;
  return async () => {
    for (let more = true; more; ) {
      const [reply] = await target.get([pageOid(cursor)]);
      const step = advance(cursor, reply?.value.value as Uint8Array);
      if (step.fault !== undefined) throw new Error(step.fault);
      ({ cursor, more } = step);
    }
  };
}

/** The field of Herberg's thesis, §9.9.1, standing still: 1,000 m square, 250 m of range, the first router in the centre. */
function thesisField(seed: number): Topology {
  const random = seededRandom(seed, 'field');
  const nodes = Array.from({ length: ROUTERS }, (_, n) => {
    const [x, y] = n === 0 ? [500, 500] : [1000 * random(), 1000 * random()];
    return { id: `${n}`, name: `${n}`, address: nthAddress('ipv4', n), x, y };
  });
  const links = nodes.flatMap((a, n) =>
    nodes
      .slice(0, n)
      .filter((b) => Math.hypot(a.x - b.x, a.y - b.y) <= 250)
      .map((b) => ({ a: a.id, b: b.id, lossAToB: 0, lossBToA: 0 })),
  );
  return { label: 'field', nodes, links };
}

async function measure(name: string, topology: Topology, home?: Address): Promise<Record<string, string | number>> {
  const clock = new VirtualClock();
  const credentials = { user: 'nms', authPassphrase: 'bench signs', privPassphrase: 'bench hides' };
  const mesh = new AgentMesh({ topology, clock, seed: 1, home, credentials });
  const client = new SnmpClient({ clock, sockets: { ipv4: mesh.bind(mesh.home, 50_161) } });
  const targets = mesh.addresses.map((address) =>
    client.target({ endpoint: { address, port: SNMP_PORT }, credentials }),
  );
  const readers = targets.map(readerOf);
  const sent = (kind: 'broadcast' | 'unicast'): number =>
    mesh.addresses
      .map((address) => mesh.medium.traffic(address)[kind])
      .reduce((sum, { octets, packets }) => sum + octets + HEADER_OCTETS * packets, 0);
  let failed = 0;

  /** Three rounds of polls, after one that finds the engines and clears the backlog. */
  async function traffic(
    minutes: number,
    polls: (() => Promise<unknown>)[],
  ): Promise<{ octets: number; share: string }> {
    async function round(): Promise<void> {
      for (const poll of polls) poll().catch(() => failed++);
      await clock.runForAsync(minutes * MINUTE_MS, 50);
    }
    await round();
    const [snmp, olsr] = [sent('unicast'), sent('broadcast')];
    for (let count = 0; count < 3; count++) await round();
    const octets = sent('unicast') - snmp;
    return { octets, share: `${((100 * octets) / (sent('broadcast') - olsr)).toFixed(1)}%` };
  }
  const gets = (oids: Oid[]): (() => Promise<unknown>)[] => targets.map((target) => () => target.get(oids));

  clock.runFor(MINUTE_MS);
  const pages = await traffic(1, readers);
  return {
    mesh: name,
    'pages each minute': pages.share,
    'every 3 minutes': (await traffic(3, readers)).share,
    'sysUpTime each minute': (await traffic(1, gets([instanceOf(sysUpTime)]))).share,
    'pages : counters': `1 : ${Math.round((60 * (await traffic(1, gets(COUNTERS))).octets) / pages.octets)}`,
    'failed polls': failed,
  };
}

console.table([
  await measure("the thesis's field", thesisField(1), nthAddress('ipv4', 0)),
  await measure("the demo's town", generateTopology({ routers: ROUTERS, seed: 1 })),
]);
