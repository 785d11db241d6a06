/** Whole agents, read over SNMP across the lab's mesh, against the lab's own log. */
import { expect, it } from 'vitest';
import type { Address } from '../../core/address.ts';
import { flap } from '../../lab/scenario.ts';
import { instanceOf } from '../../mibs/define.ts';
import { nhdpIfHelloMessagePeriodicXmits, nhdpIfHelloMessageTriggeredXmits } from '../../mibs/nhdp/index.ts';
import { olsrv2MPRSetRecalculationCount, olsrv2RoutingSetRecalculationCount } from '../../mibs/olsrv2/index.ts';
import { type Advance, advance, FIRST_CURSOR, pageOid } from '../../mibs/report/cursor.ts';
import * as mib from '../../mibs/report/index.ts';
import { sysUpTime } from '../../mibs/snmpv2.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import { varbindOf } from '../../snmp/typed.ts';
import { at, type Lab, meshOf, settle, startLab } from '../support/lab.ts';
import { ADMIN, collectFrom } from './support.ts';

function managerOf({ clock, socket, credentials }: Lab, address: Address) {
  const client = new SnmpClient({ clock, sockets: { ipv4: socket } });
  const target = client.target({ endpoint: { address, port: 161 }, credentials });
  const cursors = new Map<number, Advance['cursor']>();
  async function poll(log = 0) {
    const steps: Advance[] = [];
    while (steps.at(-1)?.more ?? true) {
      const cursor = cursors.get(log) ?? FIRST_CURSOR;
      const [reply] = await settle(clock, target.get([pageOid(cursor, log)]));
      const step = advance(cursor, reply?.value.value as Uint8Array);
      if (step.fault !== undefined) throw new Error(step.fault);
      steps.push(step);
      cursors.set(log, step.cursor);
    }
    return steps;
  }
  return { target, poll };
}

it('after a partition, a manager gets each change of a neighbor once, at its true time', async () => {
  const lab = startLab(meshOf('1-2 2-3 3-4:0.3'), { home: at(1) });
  const { clock, mesh } = lab;
  const { target, poll } = managerOf(lab, at(3));
  clock.runFor(30_000);
  const steps = await poll();
  mesh.setLink(at(1), at(2), 'down');
  flap(mesh, at(3), at(4), { downMs: 15_000, upMs: 45_000, times: 10 });
  clock.runFor(15 * 60_000);
  mesh.setLink(at(1), at(2), 'up');
  clock.runFor(30_000);
  steps.push(...(await poll()));

  const truth = mesh.log.of('neighbor').filter(({ router, atMs }) => router === at(3) && atMs <= clock.now() - 100);
  const recorded = steps
    .flatMap(({ records }) => records)
    .flatMap(({ upTimeMs, event }) =>
      event.kind === 'neighbor' ? `${upTimeMs} ${event.neighbor} ${event.state}` : [],
    );
  expect(truth.length).toBeGreaterThan(20);
  expect(recorded).toEqual(truth.map(({ atMs, neighbor, state }) => `${Math.floor(atMs)} ${neighbor} ${state}`));
  expect(steps.length).toBeGreaterThan(2);

  clock.runFor(60_000);
  const before = target.traffic.datagramsSent;
  await poll();
  expect(target.traffic.datagramsSent - before).toBe(1);
});

it('the records agree with the counters of the standard modules', () => {
  const { clock, mesh } = startLab(meshOf('1-2 2-3 3-4:0.4 4-1'));
  clock.runFor(120_000);
  const { tree } = mesh.agent(at(3));
  const events = collectFrom(tree).records.map(({ event }) => event);
  const counters = [
    [...nhdpIfHelloMessagePeriodicXmits.oid, 1],
    [...nhdpIfHelloMessageTriggeredXmits.oid, 1],
    ...[olsrv2MPRSetRecalculationCount, olsrv2RoutingSetRecalculationCount].map(instanceOf),
  ];
  expect(counters.map((oid) => tree.get(oid, ADMIN).value)).toEqual([
    events.filter((event) => event.kind === 'hello' && !event.triggered).length,
    events.filter((event) => event.kind === 'hello' && event.triggered).length,
    events.filter(({ kind }) => kind === 'mprs').length,
    events.filter(({ kind }) => kind === 'routes').length,
  ]);
});

it("a reboot shows in the next page, and a manager's row starts again by itself", async () => {
  const lab = startLab(meshOf('1-2'), { home: at(1) });
  const { clock, mesh } = lab;
  const { target, poll } = managerOf(lab, at(2));
  clock.runFor(30_000);
  const row = [
    varbindOf(mib.reportControlType, [100], 'sampled'),
    varbindOf(mib.reportControlSource, [100], instanceOf(sysUpTime)),
    varbindOf(mib.reportControlStatus, [100], 'createAndGo'),
  ];
  await settle(clock, target.set(row));
  await poll();
  mesh.reboot(at(2));
  clock.runFor(25_000);
  expect(await poll()).toMatchObject([{ restarted: true, page: { boots: 2, after: 0 } }]);
  expect((await poll(100))[0]?.records).toEqual([
    { number: 1, upTimeMs: 10_000, event: { kind: 'sample', value: 1000n } },
    { number: 2, upTimeMs: 20_000, event: { kind: 'sample', value: 2000n } },
  ]);
});
