/** Collection from REPORT-MIB, held to the lab's own log. */
import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { flap } from '../../../lab/scenario.ts';
import type { Notification } from '../../../mibs/define.ts';
import { nhdp2HopNbrStateChange, nhdpNbrStateChange } from '../../../mibs/nhdp/index.ts';
import type { HistorySample, LinkDetail } from '../../../nms/http/api.ts';
import { SnmpEngine } from '../../../snmp/engine/engine.ts';
import { newEngineId } from '../../../snmp/engine/identity.ts';
import { Notifier } from '../../../snmp/notify/notifier.ts';
import { at, meshOf, startLab } from '../../support/lab.ts';
import { ROOT } from '../../support/needs.ts';
import { scratchDir } from '../scratch.ts';
import { MINUTE, SECOND, watch } from '../support.ts';
import { restlessChain } from './restless.ts';
import { expectTrueEvents, TOLERANCE_MS } from './truth.ts';

const holes = (samples: HistorySample[]) => samples.slice(1).filter(({ from }, n) => from !== samples[n]?.to).length;

describe('records', () => {
  it('come exactly once and at their true times after a partition of an hour', async () => {
    const lab = startLab(meshOf('1-2 2-3'), { home: at(1) });
    const nms = await watch(lab, { pollIntervalMs: MINUTE });
    await nms.run(2 * MINUTE);
    lab.mesh.setLink(at(1), at(2), 'down');
    flap(lab.mesh, at(2), at(3), { downMs: 15 * SECOND, upMs: 4 * MINUTE, times: 12 });
    await nms.run(60 * MINUTE);
    expect(await nms.states()).toMatchObject({ '10.0.0.2': 'unreachable', '10.0.0.3': 'unreachable' });
    lab.mesh.setLink(at(1), at(2), 'up');
    await nms.run(3 * MINUTE);

    for (const router of lab.addresses) await expectTrueEvents(lab, nms, router);
    const losses = lab.mesh.log.of('neighbor').filter(({ previous }) => previous === 'symmetric');
    const { outages } = await nms.get<LinkDetail>('/links/10.0.0.2/10.0.0.3');
    expect(outages.map(({ cause, seenBy }) => `${cause} ${seenBy.length}`)).toEqual(Array(12).fill('timedOut 2'));
    for (const { lostAt, earliestAt, latestAt, backAt } of outages) {
      expect([earliestAt, latestAt, backAt]).toEqual([lostAt, lostAt, expect.any(String)]);
      expect(losses.some(({ wallTime }) => Math.abs(wallTime - Date.parse(lostAt)) < TOLERANCE_MS)).toBe(true);
    }
    const samples = await nms.samples(at(3), 'from=2026-01-01&points=5000');
    expect([holes(samples), samples.length > 60]).toEqual([0, true]);
  });

  it('come exactly once after kill -9 of the NMS in the middle of a poll', async () => {
    const dataDir = scratchDir();
    const child = spawnSync(process.execPath, ['--import', 'tsx', 'test/nms/mesh/doomed.ts', dataDir], { cwd: ROOT });
    expect(child.signal, `${child.stderr}`).toBe('SIGKILL');
    const lab = restlessChain();
    lab.clock.runFor(Number(`${child.stdout}`) + 40 * SECOND - lab.clock.now());
    const nms = await watch(lab, { dataDir });
    await nms.run(100 * SECOND);
    for (const router of lab.addresses) await expectTrueEvents(lab, nms, router);
    expect((await nms.get<LinkDetail>('/links/10.0.0.2/10.0.0.3')).outages).toHaveLength(5);
    expect(holes(await nms.samples(at(2)))).toBe(0);
  }, 60_000);

  it('cost one request and one reply per poll while a router is quiet', async () => {
    const lab = startLab(meshOf('1-2'), { home: at(1) });
    const nms = await watch(lab, { pollIntervalMs: 10 * SECOND });
    await nms.run(90 * SECOND);
    const packets = () => lab.addresses.map((address) => lab.mesh.medium.traffic(address).unicast.packets);
    const before = packets();
    await nms.run(100 * SECOND);
    expect(packets()).toEqual(before.map((count) => count + 10));
    expect((await nms.router(at(2))).collection).toBe('records');
  });

  it('leave a gap, and name the cause, where a router was off', async () => {
    const lab = startLab(meshOf('1-2'), { home: at(1) });
    const nms = await watch(lab);
    await nms.run(20 * SECOND);
    lab.mesh.stop(at(2));
    await nms.run(30 * SECOND);
    lab.mesh.start(at(2));
    const startedMs = lab.clock.wallTime();
    await nms.run(30 * SECOND);
    const samples = await nms.samples(at(2));
    expect(holes(samples)).toBe(1);
    expect(Math.max(...samples.map(({ periodicHellos }) => periodicHellos))).toBeLessThanOrEqual(5);
    expect(Math.abs(Date.parse((await nms.router(at(2))).startedAt ?? '') - startedMs)).toBeLessThan(TOLERANCE_MS);
    expect((await nms.get<LinkDetail>('/links/10.0.0.2/10.0.0.1')).outages).toMatchObject([
      { cause: 'restart', seenBy: ['10.0.0.1', '10.0.0.2'], backAt: expect.any(String) },
    ]);
    await expectTrueEvents(lab, nms, at(1));
  });
});

describe('notifications', () => {
  const credentials = { user: 'nms', authPassphrase: 'lab-auth-1', privPassphrase: 'lab-priv-1' };

  async function watchTriangle(type: 'trap' | 'inform', sent = credentials) {
    const notify = [{ endpoint: { address: at(1), port: 162 }, credentials: sent, type }];
    const lab = startLab(meshOf('1-2 2-3 3-1'), { home: at(1), credentials, notify });
    const notificationSockets = [lab.mesh.bind(at(1), 162)];
    return { lab, nms: await watch(lab, { pollIntervalMs: 5 * MINUTE }, { notificationSockets }) };
  }

  it.each(['trap', 'inform'] as const)('by %s bring the alert within 5 s of the third loss', async (type) => {
    const { lab, nms } = await watchTriangle(type);
    await nms.run(30 * SECOND);
    flap(lab.mesh, at(2), at(3), { downMs: 10 * SECOND, upMs: 10 * SECOND, times: 3 });
    await nms.run(55 * SECOND);
    const losses = lab.mesh.log.of('neighbor').filter(({ previous }) => previous === 'symmetric');
    const alerts = await nms.alerts();
    expect([losses.length, alerts.map(({ kind }) => kind)]).toEqual([6, ['neighbor-flapping']]);
    expect(Date.parse(alerts[0]?.openedAt ?? '') - (losses[4]?.wallTime ?? 0)).toBeLessThan(5 * SECOND);
  });

  it('bring no poll if they only say that a router is busy', async () => {
    const { lab, nms } = await watchTriangle('inform');
    await nms.run(30 * SECOND);
    const before = await nms.router(at(2));
    const notifier = new Notifier({
      engine: new SnmpEngine({ id: newEngineId(), boots: 1, clock: lab.clock, users: [] }),
      sockets: { ipv4: lab.mesh.bind(at(2), 50_162) },
      targets: [{ endpoint: { address: at(1), port: 162 }, credentials, type: 'trap' }],
      upTimeTicks: () => 0,
    });
    const afterOne = async ({ oid }: Notification) => {
      notifier.notify(oid);
      await nms.run(3 * SECOND);
      return nms.router(at(2));
    };
    const busy = await afterOne(nhdp2HopNbrStateChange);
    expect([busy.lastPollAt, busy.lastNotifiedAt === before.lastNotifiedAt]).toEqual([before.lastPollAt, false]);
    expect((await afterOne(nhdpNbrStateChange)).lastPollAt).not.toBe(before.lastPollAt);
  });

  it('are refused with the wrong key, and the log says so without it', async () => {
    const { nms } = await watchTriangle('inform', { ...credentials, authPassphrase: 'another-secret' });
    await nms.run(30 * SECOND);
    expect((await nms.router(at(2))).lastNotifiedAt).toBeNull();
    expect(nms.log.filter((line) => line.includes('wrong user or key'))).toHaveLength(1);
  });

  it("are taken under a router's own credentials, and from that router alone", async () => {
    const own = { ...credentials, authPassphrase: 'another-secret' };
    const notify = [{ endpoint: { address: at(1), port: 162 }, credentials: own, type: 'inform' as const }];
    const lab = startLab(meshOf('1-2 2-3 3-1'), { home: at(1), credentials: own, notify });
    const nms = await watch(lab, { snmp: credentials }, { notificationSockets: [lab.mesh.bind(at(1), 162)] });
    for (const n of [1, 2]) await nms.request('POST', '/routers', { address: at(n), credentials: own });
    await nms.run(30 * SECOND);
    lab.mesh.setLink(at(2), at(3), 'down');
    await nms.run(20 * SECOND);
    expect([await nms.router(at(2)), await nms.router(at(3))]).toMatchObject([
      { state: 'up', lastNotifiedAt: expect.any(String) },
      { failure: 'wrong-key', lastNotifiedAt: null },
    ]);
  });

  it('let a calm router be polled more rarely', async () => {
    const notify = [{ endpoint: { address: at(1), port: 162 }, credentials, type: 'inform' as const }];
    const lab = startLab(meshOf('1-2'), { home: at(1), credentials, notify });
    const nms = await watch(lab, { pollIntervalMs: 10 * SECOND }, { notificationSockets: [lab.mesh.bind(at(1), 162)] });
    await nms.run(2 * MINUTE);
    const before = lab.mesh.medium.traffic(at(2)).unicast.packets;
    await nms.run(100 * SECOND);
    expect(lab.mesh.medium.traffic(at(2)).unicast.packets - before).toBe(2);
    expect(holes(await nms.samples(at(2)))).toBe(0);
  });
});
