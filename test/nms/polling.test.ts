import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { Address } from '../../core/address.ts';
import { retentionUpTo } from '../../nms/history/settings.ts';
import type { HistorySample, LinkDetail, Status } from '../../nms/http/api.ts';
import { scriptedPair } from './scripted.ts';
import { MINUTE, SECOND, watch } from './support.ts';

const DAY = 24 * 60 * MINUTE;
const spanMs = ({ from, to }: HistorySample) => Date.parse(to) - Date.parse(from);
const gaps = (samples: HistorySample[]) => samples.slice(1).filter(({ from }, n) => from !== samples[n]?.to).length;

function expectOneHelloPerSecond(samples: HistorySample[]) {
  expect(samples.length).toBeGreaterThan(2);
  for (const sample of samples) expect(Math.abs(sample.periodicHellos - spanMs(sample) / SECOND)).toBeLessThan(1);
}

describe('history', () => {
  it('costs one request per poll while a router is quiet', async () => {
    const world = scriptedPair();
    const nms = await watch(world);
    await nms.run(10 * SECOND);
    world.sent.clear();
    await nms.run(40 * SECOND);
    expect(world.sent.get('10.0.0.2')).toBe(8);
  });

  it('runs on through the wrap of a counter and of sysUpTime', async () => {
    const { far, ...world } = scriptedPair();
    Object.assign(far, { helloOffset: 2 ** 32 - 17, upTicksOffset: 2 ** 32 - 2800 });
    const nms = await watch(world);
    await nms.run(SECOND);
    const { startedAt } = await nms.router('10.0.0.2');
    await nms.run(MINUTE);
    const samples = await nms.samples('10.0.0.2');
    expectOneHelloPerSecond(samples);
    expect(gaps(samples)).toBe(0);
    expect((await nms.router('10.0.0.2')).startedAt).toBe(startedAt);
  });

  it.each([
    ['lower', 1e6, 0],
    ['higher', 0, 1e6],
  ])('has a gap and no spike where a reboot left the counters %s', async (_, before, after) => {
    const { far, ...world } = scriptedPair();
    far.helloOffset = before;
    const nms = await watch(world);
    await nms.run(30 * SECOND);
    far.helloOffset = after;
    far.boot();
    await nms.run(30 * SECOND);
    const samples = await nms.samples('10.0.0.2');
    expectOneHelloPerSecond(samples);
    expect(gaps(samples)).toBe(1);
    expect((await nms.router('10.0.0.2')).startedAt).toMatch(/^2026-01-01T00:00:30\.0/);

    const merged = await nms.samples('10.0.0.2', 'points=1');
    const hellos = (list: HistorySample[]) => list.reduce((sum, { periodicHellos }) => sum + periodicHellos, 0);
    expect([merged.length, hellos(merged)]).toEqual([2, hellos(samples)]);
  });

  it('takes up where it left off after a restart of the NMS', async () => {
    const { near, ...world } = scriptedPair();
    const first = await watch(world);
    await first.run(20 * SECOND);
    await first.stop();
    for (let n = 0; n < 3; n++) near.sees('10.0.0.2', 'down', 'symmetric');
    await first.run(MINUTE);
    const second = await watch(world, { dataDir: first.dataDir });
    await second.run(20 * SECOND);
    const samples = await second.samples('10.0.0.2');
    expectOneHelloPerSecond(samples);
    expect(gaps(samples)).toBe(0);
    expect(await second.alerts()).toMatchObject([{ kind: 'neighbor-flapping', flap: { drops: 3 } }]);
  });

  it('is pruned after the retention, with the routers that were only ever heard of', async () => {
    const { near, ...world } = scriptedPair();
    near.sees('10.0.0.9', 'symmetric');
    const nms = await watch(world, { retention: retentionUpTo(DAY), pollIntervalMs: 60 * MINUTE });
    await nms.run(SECOND);
    near.sees('10.0.0.9', 'down');
    await nms.stop();
    world.clock.runFor(MINUTE);
    const next = await watch(world, {
      dataDir: nms.dataDir,
      retention: retentionUpTo(DAY),
      pollIntervalMs: 60 * MINUTE,
    });
    await next.run(2 * DAY + 180 * MINUTE);
    const count = async () => (await next.samples('10.0.0.2', 'from=2026-01-01&points=5000')).length;
    expect(await count()).toBeGreaterThan(48);
    expect(await next.routers()).toHaveLength(3);
    await next.upkeep();
    expect(await count()).toBe(27);
    expect(await next.events('10.0.0.1')).toEqual([]);
    expect(await next.routers()).toHaveLength(2);
    expect(await next.links()).toHaveLength(1);
  });

  it('loses nothing while the store refuses writes, and says so at /healthz', async () => {
    const world = scriptedPair();
    const nms = await watch(world);
    await nms.run(20 * SECOND);
    const db = new Sqlite(join(nms.dataDir, 'meshwarden.db'));
    db.exec(`CREATE TRIGGER full BEFORE UPDATE ON cursors BEGIN SELECT raise(ABORT, 'disk is full'); END`);
    await nms.run(MINUTE);
    expect((await nms.app.inject('/healthz')).statusCode).toBe(503);
    expect(nms.log.filter((line) => line.includes('disk is full'))).toHaveLength(1);
    db.exec('DROP TRIGGER full').close();
    await nms.run(10 * SECOND);
    expect((await nms.app.inject('/healthz')).json()).toEqual({ status: 'ok' });
    const samples = await nms.samples('10.0.0.2');
    expectOneHelloPerSecond(samples);
    expect([gaps(samples), await nms.alerts('open')]).toEqual([0, []]);
  });

  it('keeps the cursor back when the scoring of links undoes the whole poll, as on a full disk', async () => {
    const { near, ...world } = scriptedPair();
    const nms = await watch(world);
    await nms.run(20 * SECOND);
    const db = new Sqlite(join(nms.dataDir, 'meshwarden.db'));
    db.exec(`CREATE TRIGGER full BEFORE UPDATE OF score ON links BEGIN SELECT raise(ROLLBACK, 'disk is full'); END`);
    near.sees('10.0.0.2', 'down', 'symmetric');
    await nms.run(10 * SECOND);
    db.exec('DROP TRIGGER full').close();
    await nms.run(10 * SECOND);
    const { outages } = await nms.get<LinkDetail>('/links/10.0.0.1/10.0.0.2');
    expect([gaps(await nms.samples('10.0.0.1')), outages.length]).toEqual([0, 1]);
  });
});

describe('a silent router', () => {
  it('raises one alert after a while, which clears when it answers', async () => {
    const { near, far, ...world } = scriptedPair();
    const nms = await watch(world);
    await nms.run(10 * SECOND);
    far.silent = true;
    await nms.run(40 * SECOND);
    expect(await nms.alerts()).toEqual([]);
    near.sees('10.0.0.2', 'down');
    await nms.run(5 * MINUTE);
    expect(await nms.alerts()).toMatchObject([
      {
        kind: 'unreachable',
        state: 'open',
        routers: ['10.0.0.2'],
      },
    ]);
    far.silent = false;
    near.sees('10.0.0.2', 'symmetric');
    await nms.run(6 * SECOND);
    expect(await nms.alerts()).toMatchObject([{ state: 'cleared' }]);
    expect(await nms.links()).toHaveLength(1);
  });

  it.each([
    [{ authPassphrase: 'another-secret' }, 'rejects the SNMP passphrases', 'wrong-key'],
    [{ user: 'someone' }, 'does not know the SNMP user', 'unknown-user'],
  ])('is told from one with the credentials %j', async (user, problem, failure) => {
    const { near, ...world } = scriptedPair();
    near.boot(user);
    const nms = await watch(world);
    await nms.run(10 * SECOND);
    expect(await nms.router('10.0.0.1')).toMatchObject({ problem: expect.stringContaining(problem), failure });
    await nms.run(MINUTE);
    expect(await nms.alerts()).toMatchObject([{ kind: 'access-refused', summary: expect.stringContaining(problem) }]);
    expect(nms.log.join()).toContain(problem);
    expect(nms.log.join()).not.toContain('secret');
  });

  it.each([
    ['a poll is lost', ['10.0.0.2']],
    ['it does not listen at its other address', ['10.0.0.2', '10.0.1.2']],
  ])('keeps one alert for a wrong key although %s, until it is silent for good', async (_, addresses) => {
    const { far, ...world } = scriptedPair();
    far.addresses = addresses.map(Address.parse);
    const nms = await watch(world);
    await nms.run(SECOND);
    far.addresses = [far.originator];
    far.boot({ authPassphrase: 'another-secret' });
    await nms.run(2 * MINUTE);
    far.silent = true;
    await nms.run(26 * SECOND);
    far.silent = false;
    await nms.run(2 * MINUTE);
    expect(await nms.alerts()).toMatchObject([{ kind: 'access-refused', state: 'open' }]);
    far.silent = true;
    await nms.run(2 * MINUTE);
    expect(await nms.alerts('open')).toMatchObject([{ kind: 'unreachable' }]);
  });

  it('goes by the name that was typed in, also in an alert that is open', async () => {
    const { far, ...world } = scriptedPair();
    const nms = await watch(world);
    await nms.run(SECOND);
    far.silent = true;
    await nms.run(2 * MINUTE);
    expect(await nms.alerts()).toMatchObject([{ names: ['far'] }]);
    await nms.request('PATCH', '/routers/10.0.0.2', { name: 'Mill' });
    expect(await nms.alerts()).toMatchObject([{ names: ['Mill'] }]);
  });

  it('makes the status stale only if all are', async () => {
    const { near, far, ...world } = scriptedPair();
    const nms = await watch(world);
    await nms.run(SECOND);
    for (const [router, stale] of [
      [far, false],
      [near, true],
    ] as const) {
      router.silent = true;
      await nms.run(30 * SECOND);
      expect((await nms.get<Status>('/status')).stale).toBe(stale);
    }
  });
});
