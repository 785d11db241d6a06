import { describe, expect, it } from 'vitest';
import { flap } from '../../../lab/scenario.ts';
import { generateTopology } from '../../../lab/topology/generate.ts';
import { nearHome } from '../../../lab/topology/graph.ts';
import { readTopologyFile } from '../../../lab/topology/read.ts';
import type { AdviceList } from '../../../nms/http/api.ts';
import { at } from '../../support/lab.ts';
import { describeWith, shared } from '../../support/needs.ts';
import { MINUTE, SECOND } from '../support.ts';
import { manage } from './support.ts';
import { observe } from './truth.ts';

const LEIPZIG = 'topologies/freifunk-leipzig.meshviewer.json';

const gistOf = ({ advice }: AdviceList) =>
  advice.map(({ kind, routers }) => `${kind} ${routers.map(({ name }) => name).sort()}`);

describe('advice on flapping', () => {
  it('gives up a poor link that has a good detour, never applies itself, and can be reached from the alert', async () => {
    const { lab, nms, advice, followAdvice, call, actual, mesh } = await manage('1-2 2-3 1-3:0.7:0 3-4 4-5:0:0.6');
    const before = await observe(lab, 5 * MINUTE);
    expect(gistOf(await advice())).toEqual(['hold-time roof-5', 'hysteresis roof-3']);
    expect([actual(3).hystReject, (await call('GET', '/changes')).body]).toEqual([0, []]);

    const alert = (await nms.alerts()).find(
      ({ kind, names }) => kind === 'neighbor-flapping' && names.includes('roof-1'),
    );
    const {
      advice: [found, ...others],
    } = await advice(`?alert=${alert?.id}`);
    expect([found?.kind, others]).toEqual(['hysteresis', []]);
    const losses = mesh.log
      .of('neighbor')
      .filter(({ router, neighbor, previous }) => router === at(3) && neighbor === at(1) && previous === 'symmetric');
    expect(found?.evidence).toMatchObject([{ dispensable: true, aToBQuality: expect.closeTo(0.3, 0), bToAQuality: 1 }]);
    expect(Math.abs(Number(found?.evidence[0]?.outages) - losses.length)).toBeLessThan(losses.length / 4);
    expect(gistOf(await advice('?router=10.0.0.4'))).toEqual(['hold-time roof-5']);
    expect((await call('GET', '/advice?alert=999')).status).toBe(404);

    expect((await followAdvice()).map(({ state }) => state)).toEqual(['done', 'done']);
    // A restart must not bring the flapping back, nor leave the good links pending.
    mesh.reboot(at(3));
    await nms.run(MINUTE);
    const after = await observe(lab, 5 * MINUTE);
    expect([before.flaps > 50, after.flaps < 5, Math.min(...after.reach.values()) > 0.95]).toEqual([true, true, true]);
    expect(gistOf(await advice())).toEqual([]);
  });

  it.each([
    { what: 'a router’s only link', mesh: '1-2 2-3:0.6' },
    { what: 'two links that together are the only way', mesh: '1-2 3-4 1-3:0.6 2-4:0.6' },
    {
      what: 'a link whose ends each have an only link that the thresholds would hit',
      mesh: '1-2 2-3 1-3:0.6 1-4:0.4 3-5:0.4',
    },
  ])('does not give up $what', async ({ mesh }) => {
    const { run, advice } = await manage(mesh);
    await run(5 * MINUTE);
    expect([...new Set((await advice()).advice.map(({ kind }) => kind))]).toEqual(['hold-time']);
  });

  it('rides out short fades, and sends someone to look at long outages', async () => {
    const { mesh, run, advice, followAdvice, lab } = await manage('1-2 1-3');
    flap(mesh, at(1), at(2), { downMs: 10 * SECOND, upMs: 40 * SECOND });
    flap(mesh, at(1), at(3), { downMs: 90 * SECOND, upMs: 30 * SECOND, times: 3 });
    await run(7 * MINUTE);
    expect(gistOf(await advice())).toEqual(['hold-time roof-1,roof-2', 'inspect roof-1,roof-3']);
    await followAdvice();
    expect((await observe(lab, 3 * MINUTE)).flaps).toBe(0);
  });
});

describe('advice on intervals', () => {
  it('cuts the control traffic of a calm mesh by 40%, after an hour and only once', async () => {
    const generated = generateTopology({ routers: 8, seed: 2 });
    const links = generated.links.map((link) => ({ ...link, lossAToB: 0, lossBToA: 0 }));
    const { lab, clock, advice, followAdvice } = await manage({ ...generated, links }, { pollIntervalMs: 2 * MINUTE });
    await clock.runForAsync(50 * MINUTE, 200);
    const before = await observe(lab, 5 * MINUTE);
    expect(gistOf(await advice())).toEqual([]);
    await clock.runForAsync(8 * MINUTE, 200);
    expect(await followAdvice()).toMatchObject([{ kind: 'longer-intervals', progress: { done: 8 } }]);
    const after = await observe(lab, 5 * MINUTE);
    expect(after.controlOctets / before.controlOctets).toBeLessThan(0.6);
    expect([after.flaps, Math.min(...after.reach.values()), gistOf(await advice())]).toEqual([0, 1, []]);
  });

  it('shortens them where neighbors come and go, with a hold time that was set, and not after one power cut', async () => {
    const { mesh, run, advice, followAdvice, actual } = await manage('1-2 2-3 2-4 2-5 1-3 1-4 1-5');
    mesh.agent(at(2)).configure({ parameters: { allInterfaces: { hHoldTimeMs: 8000 } } });
    const leave = async (routers: number[]) => {
      for (const state of ['down', 'up'] as const) {
        for (const n of routers) mesh.setLink(at(2), at(n), state);
        await run(state === 'down' ? 80 * SECOND : 30 * SECOND);
      }
    };
    await leave([1, 3, 4, 5]);
    expect(gistOf(await advice())).toEqual([]);
    for (const n of [3, 4, 5]) await leave([n]);
    expect(gistOf(await advice())).toEqual(['shorter-intervals roof-2']);
    await followAdvice();
    expect(actual(2)).toMatchObject({ helloIntervalMs: 1000, hHoldTimeMs: 4000, tcIntervalMs: 2500 });
  });
});

describeWith({ shared: [LEIPZIG] }, 'advice on Leipzig’s real link qualities', () => {
  it('cuts flaps by 80% and disconnects nobody', async () => {
    const part = nearHome(readTopologyFile(shared(LEIPZIG)).topology, 20);
    const { lab, followAdvice } = await manage(part, { pollIntervalMs: MINUTE });
    const before = await observe(lab, 3 * MINUTE);
    await followAdvice();
    const after = await observe(lab, 3 * MINUTE);
    expect(before.flaps).toBeGreaterThan(100);
    expect(after.flaps / before.flaps).toBeLessThan(0.2);
    for (const [address, share] of after.reach) {
      expect(share, `${address}`).toBeGreaterThanOrEqual(Math.min(0.9, before.reach.get(address) ?? 1));
    }
  });
});
