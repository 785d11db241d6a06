/** One cause makes one alert. */
import { describe, expect, it } from 'vitest';
import { flap } from '../../../lab/scenario.ts';
import { DEFAULT_FLAP } from '../../../nms/alerts/settings.ts';
import { at } from '../../support/lab.ts';
import { scriptedPair } from '../scripted.ts';
import { MINUTE, SECOND, watch } from '../support.ts';
import { watchLab } from './support.ts';

describe('routers that fall silent', () => {
  it('make one alert that names the cut, shrinks as they return, and remembers them all', async () => {
    const { mesh, nms, run, told } = await watchLab('1-2 2-3 3-4 3-5');
    mesh.setLink(at(2), at(3), 'down');
    await run(80 * SECOND);
    expect(await told()).toEqual(['open unreachable roof-3,roof-4,roof-5']);
    const [cut] = await nms.alerts();
    expect(cut?.summary).toMatch(/ are unreachable\. The link between roof-2 and roof-3 is down\.$/);
    expect(cut?.evidence[0]).toMatchObject({ view: 'link', router: '10.0.0.2', peer: '10.0.0.3' });

    mesh.stop(at(5));
    mesh.setLink(at(2), at(3), 'up');
    await run(35 * SECOND);
    expect(await nms.alerts()).toMatchObject([
      { id: cut?.id, summary: 'roof-5 is unreachable. The link between roof-3 and roof-5 is down.' },
    ]);
    mesh.start(at(5));
    await run(30 * SECOND);
    expect(await told()).toEqual(['cleared unreachable roof-3,roof-4,roof-5']);
  });

  it('join one alert as slow polls find them', async () => {
    const { mesh, run, told } = await watchLab('1-2 2-3 3-4 3-5', { pollIntervalMs: MINUTE });
    mesh.setLink(at(2), at(3), 'down');
    await run(4.5 * MINUTE);
    expect(await told()).toEqual(['open unreachable roof-3,roof-4,roof-5']);
  });

  it('make an alert for each cause, even side by side', async () => {
    const { mesh, nms, run, told } = await watchLab('1-2 1-3 2-3 3-4');
    mesh.stop(at(4));
    await run(15 * SECOND);
    mesh.stop(at(3));
    await run(75 * SECOND);
    expect(await told()).toEqual(['open unreachable roof-4', 'open unreachable roof-3']);
    expect((await nms.alerts())[0]?.summary).toContain('roof-1 and roof-2 have lost their links to roof-3');
  });

  it("make one alert when the NMS's own router is gone", async () => {
    const { mesh, nms, run, told } = await watchLab('1-2 1-3 3-4');
    mesh.stop(at(1));
    await run(80 * SECOND);
    expect(await told()).toEqual(['open unreachable roof-1,roof-2,roof-3,roof-4']);
    expect((await nms.alerts())[0]?.summary).toContain("the NMS's own connection");
    mesh.start(at(1));
    await run(40 * SECOND);
    expect(await told()).toEqual(['cleared unreachable roof-1,roof-2,roof-3,roof-4']);
  });

  it('make no stream of alerts behind a bridge that flaps, but one when it stays down', async () => {
    const { mesh, run, told } = await watchLab('1-2 2-3');
    flap(mesh, at(1), at(2), { downMs: 70 * SECOND, upMs: 30 * SECOND, times: 5 });
    await run(500 * SECOND);
    expect(await told()).toEqual(['cleared unreachable roof-2,roof-3', 'open neighbor-flapping roof-1,roof-2']);
    mesh.setLink(at(1), at(2), 'down');
    await run(3 * MINUTE);
    expect(await told()).toEqual(['open unreachable roof-2,roof-3', 'open neighbor-flapping roof-1,roof-2']);
  });

  it('make no alert if no link is down and a quick retry gets through', async () => {
    const { far, ...world } = scriptedPair();
    const nms = await watch(world);
    await nms.run(10 * SECOND);
    far.silent = true;
    while ((await nms.states())['10.0.0.2'] === 'up') await nms.run(2 * SECOND);
    far.silent = false;
    await nms.run(30 * SECOND);
    expect(await nms.alerts()).toEqual([]);
  });

  it('are not called dead for a wrong key', async () => {
    const { far, ...world } = scriptedPair();
    const nms = await watch(world);
    await nms.run(10 * SECOND);
    far.boot({ authPassphrase: 'another-secret' });
    await nms.run(2 * MINUTE);
    expect(await nms.alerts()).toMatchObject([
      { kind: 'access-refused', state: 'open', summary: expect.stringMatching(/^far cannot be polled\. It is alive/) },
    ]);
    far.boot();
    await nms.run(MINUTE);
    expect(await nms.alerts()).toMatchObject([{ kind: 'access-refused', state: 'cleared' }]);
  });
});

describe('a router that keeps dropping out', () => {
  it("takes over its one link's alert once it can tell of its reboots", async () => {
    const { near, far, ...world } = scriptedPair();
    const nms = await watch(world);
    await nms.run(10 * SECOND);
    far.silent = true;
    for (let n = 0; n < 3; n++) {
      near.sees('10.0.0.2', 'down');
      await nms.run(6 * SECOND);
      far.boot();
      near.sees('10.0.0.2', 'symmetric');
      await nms.run(6 * SECOND);
    }
    expect(await nms.alerts()).toMatchObject([{ id: 1, kind: 'neighbor-flapping' }]);
    far.sees('10.0.0.1', 'symmetric').silent = false;
    await nms.run(30 * SECOND);
    expect(await nms.alerts()).toMatchObject([
      { id: 1, kind: 'unstable-router', names: ['far'], summary: expect.stringContaining('is in a reboot loop') },
    ]);
  });

  it.each([0, 5, 10])('raises nothing on its links when its neighbors tell first (%i s into the polls)', async (s) => {
    const { mesh, nms, run } = await watchLab('1-2 2-3 3-1 3-4', { pollIntervalMs: 15 * SECOND });
    const kinds = new Set<string>();
    await run(s * SECOND);
    for (let reboots = 0; reboots < 3; reboots++) {
      mesh.stop(at(3));
      for (let second = 0; second < (reboots < 2 ? 24 : 40); second++) {
        if (second === (reboots < 2 ? 7 : 22)) mesh.start(at(3));
        await run(SECOND);
        if (reboots === 2) for (const { kind } of await nms.alerts()) kinds.add(kind);
      }
    }
    expect([...kinds]).toEqual(['unstable-router']);
  });

  it('leaves no alert on its links behind when its own has cleared', async () => {
    const { mesh, run, told } = await watchLab('1-2', { flap: { ...DEFAULT_FLAP, halfLifeMs: 3 * MINUTE } });
    for (let n = 0; n < 3; n++) {
      mesh.stop(at(2));
      await run(10 * SECOND);
      mesh.start(at(2));
      await run(8 * SECOND);
    }
    flap(mesh, at(1), at(2), { firstMs: 20 * SECOND, downMs: 10 * SECOND, upMs: 0, times: 1 });
    await run(6.5 * MINUTE);
    expect(await told()).toEqual(['cleared unstable-router roof-2']);
  });

  it('is one alert when its radio fails and it does not restart', async () => {
    const { mesh, nms, run, told } = await watchLab('1-2 1-3 1-4 2-3 2-4');
    for (const n of [1, 3, 4]) flap(mesh, at(2), at(n), { downMs: 10 * SECOND, upMs: 15 * SECOND, times: 3 });
    await run(90 * SECOND);
    expect(await told()).toEqual(['open unstable-router roof-2']);
    expect((await nms.alerts())[0]?.summary).toMatch(/^roof-2 lost all of its links 3 times .* It did not restart\.$/);
  });

  it('is not blamed for two links that flap while a third holds', async () => {
    const { mesh, run, told } = await watchLab('1-2 2-3 2-4');
    for (const n of [3, 4]) flap(mesh, at(2), at(n), { downMs: 10 * SECOND, upMs: 10 * SECOND, times: 3 });
    await run(70 * SECOND);
    expect((await told()).sort()).toEqual([
      'open neighbor-flapping roof-2,roof-3',
      'open neighbor-flapping roof-2,roof-4',
    ]);
  });
});
