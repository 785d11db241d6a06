/**
 * What collection costs and how soon it alerts, with the whole NMS in a lab town of 30 routers with lossy links. Times
 * are virtual, and octets are counted on every hop, with retries and with IPv4 and UDP headers. `meshwarden study`
 * measures the same on the thesis's field.
 */
import { collectionOn, TOKEN } from '../cli/study/collection.ts';
import type { Address } from '../core/address.ts';
import { AgentMesh, SNMP_PORT } from '../lab/agents.ts';
import { octetsSent } from '../lab/airtime.ts';
import { RADIO } from '../lab/mesh.ts';
import { flap } from '../lab/scenario.ts';
import { Settling } from '../lab/study/settling.ts';
import { USUAL_USER as credentials, informsTo } from '../lab/study/variants.ts';
import { generateTopology } from '../lab/topology/generate.ts';
import { homeOf } from '../lab/topology/graph.ts';
import { VirtualClock } from '../lab/virtual-clock.ts';
import { instanceOf } from '../mibs/define.ts';
import * as nhdp from '../mibs/nhdp/index.ts';
import * as olsrv2 from '../mibs/olsrv2/index.ts';
import type { Alert } from '../nms/http/api.ts';
import type { Nms } from '../nms/nms.ts';
import { SnmpClient } from '../snmp/client/client.ts';

const ROUTERS = 30;
const FLAPPING_LINKS = 10;
const MINUTE_MS = 60_000;
const topology = generateTopology({ routers: ROUTERS, seed: 1 });

/** The least that would give the same rates as the records do. */
const COUNTERS = [
  nhdp.nhdpIfHelloMessagePeriodicXmits,
  nhdp.nhdpIfHelloMessageTriggeredXmits,
  olsrv2.olsrv2IfTcMessagePeriodicXmits,
  olsrv2.olsrv2IfTcMessageTriggeredXmits,
]
  .map(({ oid }) => [...oid, RADIO.index])
  .concat(
    [
      nhdp.nhdpNibNeighborSetChanges,
      olsrv2.olsrv2MPRSetRecalculationCount,
      olsrv2.olsrv2RoutingSetRecalculationCount,
    ].map((scalar) => [...instanceOf(scalar)]),
  );

interface Town {
  readonly clock: VirtualClock;
  readonly mesh: AgentMesh;
  readonly settling: Settling;
  runFor(durationMs: number): Promise<void>;
}

function newTown(informs: boolean): Town {
  const clock = new VirtualClock();
  const settling = new Settling(clock);
  const notify = informs ? informsTo(homeOf(topology).address) : [];
  const mesh = new AgentMesh({ topology, clock, seed: 1, credentials, notify });
  return { clock, mesh, settling, runFor: (durationMs) => settling.runUntil(clock.now() + durationMs) };
}

/** `work` begins once the NMS, with its default settings, has watched the town for six minutes. */
async function watching<T>(town: Town, informs: boolean, work: (nms: Nms) => Promise<T>): Promise<T> {
  const { nms, stop } = await collectionOn(town.mesh, town.settling, informs);
  try {
    nms.start();
    await town.runFor(6 * MINUTE_MS);
    return await work(nms);
  } finally {
    await stop();
  }
}

async function perMinute({ mesh, runFor }: Town, minutes: number): Promise<{ snmp: number; olsr: number }> {
  const [snmp, olsr] = [octetsSent(mesh, 'unicast'), octetsSent(mesh, 'broadcast')];
  await runFor(minutes * MINUTE_MS);
  return {
    snmp: (octetsSent(mesh, 'unicast') - snmp) / minutes,
    olsr: (octetsSent(mesh, 'broadcast') - olsr) / minutes,
  };
}

async function countersEverySecond(): Promise<number> {
  const { clock, mesh } = newTown(false);
  const client = new SnmpClient({ clock, sockets: { ipv4: mesh.bind(mesh.home, 50_161) } });
  const targets = mesh.addresses.map((address) =>
    client.target({ endpoint: { address, port: SNMP_PORT }, credentials }),
  );
  clock.runFor(MINUTE_MS);
  let before = 0;
  for (let second = -5; second < 60; second++) {
    if (second === 0) before = octetsSent(mesh, 'unicast');
    // A reading that is lost is not asked for again, since the next is due.
    for (const target of targets) target.get(COUNTERS, { retries: 0 }).catch(() => {});
    await clock.runForAsync(1000);
  }
  return octetsSent(mesh, 'unicast') - before;
}

/** One link after another breaks three times. The delay runs from when the first of its ends notices the third. */
async function alertDelaysMs({ clock, mesh, runFor }: Town, nms: Nms): Promise<number[]> {
  const addressOf = new Map(topology.nodes.map(({ id, address }) => [id, address]));
  const step = Math.floor(topology.links.length / FLAPPING_LINKS);
  const delaysMs: number[] = [];
  for (const { a, b } of topology.links.filter((_, n) => n % step === 0).slice(0, FLAPPING_LINKS)) {
    const ends = [addressOf.get(a), addressOf.get(b)] as [Address, Address];
    const thirdBreakMs = clock.wallTime() + 40_000;
    flap(mesh, ...ends, { downMs: 10_000, upMs: 10_000, times: 3 });
    await runFor(2 * MINUTE_MS);
    const loss = mesh.log
      .of('neighbor')
      .filter(({ router, neighbor }) => ends.includes(router) && ends.includes(neighbor))
      .find(({ previous, wallTime }) => previous === 'symmetric' && wallTime >= thirdBreakMs);
    const reply = await nms.app.inject({
      url: '/api/v1/alerts?state=all',
      headers: { authorization: `Bearer ${TOKEN}` },
    });
    const alert = reply
      .json<Alert[]>()
      .find(({ kind, routers }) => kind === 'neighbor-flapping' && ends.every((end) => routers.includes(`${end}`)));
    delaysMs.push(alert && loss ? Date.parse(alert.openedAt) - loss.wallTime : Infinity);
  }
  return delaysMs.sort((one, other) => one - other);
}

const counters = await countersEverySecond();
const rows = [];
for (const informs of [true, false]) {
  const town = newTown(informs);
  const row = await watching(town, informs, async (nms) => {
    const { snmp, olsr } = await perMinute(town, 15);
    const delaysMs = await alertDelaysMs(town, nms);
    const seconds = (ms = Infinity): string => `${(ms / 1000).toFixed(2)} s`;
    return {
      informs,
      'kB per minute': Math.round(snmp / 1000),
      'of counters each second': `1/${Math.round(counters / snmp)}`,
      "of OLSRv2's traffic": `${((100 * snmp) / olsr).toFixed(1)}%`,
      'third loss to alert: median': seconds(delaysMs[FLAPPING_LINKS / 2]),
      slowest: seconds(delaysMs.at(-1)),
    };
  });
  rows.push(row);
}
console.table(rows);
