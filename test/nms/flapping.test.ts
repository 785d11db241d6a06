import { describe, expect, it } from 'vitest';
import type { Topology } from '../../nms/http/api.ts';
import { scriptedPair } from './scripted.ts';
import { MINUTE, SECOND, watch } from './support.ts';

async function watchPair(pollIntervalMs = 5 * SECOND) {
  const { near, far, ...world } = scriptedPair();
  const nms = await watch(world, { pollIntervalMs });
  await nms.run(SECOND);
  const breakLink = async (downMs: number, upMs: number, state: 'down' | 'asymmetric' = 'down') => {
    for (const [next, waitMs] of [
      [state, downMs],
      ['symmetric', upMs],
    ] as const) {
      near.sees('10.0.0.2', next);
      far.sees('10.0.0.1', next);
      await nms.run(waitMs);
    }
  };
  const flapAlerts = async () => (await nms.alerts()).filter(({ kind }) => kind === 'neighbor-flapping');
  return { near, far, nms, breakLink, flapAlerts };
}

describe('the flap score', () => {
  it.each([
    { pollS: 5, downS: 1, state: 'down', cutOff: false },
    { pollS: 5, downS: 1, state: 'asymmetric', cutOff: true },
    { pollS: 5, downS: 12, state: 'asymmetric', cutOff: false },
    { pollS: 5, downS: 40, state: 'down', cutOff: true },
    { pollS: 60, downS: 1, state: 'asymmetric', cutOff: false },
    { pollS: 60, downS: 12, state: 'down', cutOff: true },
    { pollS: 60, downS: 40, state: 'down', cutOff: false },
  ] as const)('alerts on the third loss, not the second: %j', async ({ pollS, downS, state, cutOff }) => {
    const { far, nms, breakLink, flapAlerts } = await watchPair(pollS * SECOND);
    far.silent = cutOff;
    for (let n = 0; n < 2; n++) await breakLink(downS * SECOND, SECOND, state);
    far.silent = false;
    await nms.run(Math.max(25, 1.5 * pollS) * SECOND);
    expect(await flapAlerts()).toEqual([]);
    await breakLink(downS * SECOND, 1.5 * pollS * SECOND, state);
    expect(await flapAlerts()).toMatchObject([
      { routers: ['10.0.0.1', '10.0.0.2'], state: 'open', flap: { drops: 3 } },
    ]);
    for (const router of ['10.0.0.1', '10.0.0.2']) {
      const states = (await nms.events(router)).map((event) => event.state);
      expect(states).toEqual(['symmetric', state, 'symmetric', state, 'symmetric', state, 'symmetric']);
    }
  });

  it("dates what the far end reports late by the near end's sharper times", async () => {
    const { far, nms, breakLink } = await watchPair();
    far.silent = true;
    await breakLink(10 * SECOND, 5 * MINUTE);
    far.silent = false;
    await nms.run(30 * SECOND);
    const times = async (router: string) => (await nms.events(router)).slice(1).map(({ at }) => at);
    expect(await times('10.0.0.2')).toEqual(await times('10.0.0.1'));
  });

  it('restarts the age of a link after an outage that no poll caught', async () => {
    const { near, nms } = await watchPair();
    await nms.run(29 * SECOND);
    near.sees('10.0.0.2', 'asymmetric', 'symmetric');
    await nms.run(10 * SECOND);
    const [link] = (await nms.get<Topology>('/topology')).links;
    expect(link?.properties).toMatchObject({ state: 'up', since: expect.stringContaining('T00:00:3') });
  });

  it('clears below 750, and opens a new alert for a new run', async () => {
    const { nms, breakLink, flapAlerts } = await watchPair(MINUTE);
    for (let n = 0; n < 3; n++) await breakLink(SECOND, SECOND);
    // From about 2,950 to 750 is just under two half-lives.
    await nms.run(29 * MINUTE);
    expect(await flapAlerts()).toMatchObject([{ state: 'open' }]);
    await nms.run(2 * MINUTE);
    expect(await flapAlerts()).toMatchObject([{ state: 'cleared' }]);
    for (let n = 0; n < 3; n++) await breakLink(SECOND, 30 * SECOND);
    await nms.run(MINUTE);
    expect(await flapAlerts()).toMatchObject([{ state: 'open' }, { state: 'cleared' }]);
  });

  it('alerts once on a link that drops every ten minutes', async () => {
    const { breakLink, flapAlerts } = await watchPair(MINUTE);
    for (let n = 0; n < 12; n++) await breakLink(10 * SECOND, 590 * SECOND);
    expect(await flapAlerts()).toMatchObject([
      {
        state: 'open',
        summary: expect.stringMatching(/^The link between near and far dropped 12 times in 1\d\d minutes\.$/),
      },
    ]);
  });

  it('scores a link that only one end has ever been caught calling symmetric', async () => {
    const { near, far, ...world } = scriptedPair();
    near.sees('10.0.0.2', 'asymmetric');
    const nms = await watch(world);
    await nms.run(SECOND);
    for (let n = 0; n < 3; n++) far.sees('10.0.0.1', 'symmetric', 'down');
    await nms.run(10 * SECOND);
    expect(await nms.alerts()).toMatchObject([{ kind: 'neighbor-flapping', flap: { drops: 3 } }]);
  });

  it('ignores a router that is heard now and then but has never been symmetric', async () => {
    const { near, nms, flapAlerts } = await watchPair();
    for (let n = 0; n < 10; n++) {
      near.sees('10.0.0.9', 'down', 'asymmetric', 'down', 'asymmetric', 'down', 'asymmetric');
      await nms.run(5 * SECOND);
    }
    expect(await flapAlerts()).toEqual([]);
    expect(await nms.links()).toHaveLength(1);
  });
});
