import { describe, expect, it } from 'vitest';
import { scriptedPair } from './scripted.ts';
import { SECOND, watch } from './support.ts';

async function watchPair() {
  const world = scriptedPair();
  const nms = await watch(world);
  await nms.run(SECOND);
  return { ...world, nms };
}

describe('a change', () => {
  it('is applied once per router, shown at once, and logged with the old values', async () => {
    const { near, far, nms } = await watchPair();
    const { status, ...change } = await nms.change(['10.0.0.2', '10.0.0.1', '10.0.0.2'], 4000);
    expect([status, near.helloIntervalMs, far.helloIntervalMs]).toEqual([200, 4000, 4000]);
    expect(change).toMatchObject({
      message: 'Applied on 2 of 2 routers.',
      results: [{ name: 'far', previous: [{ interface: 'wlan0', helloInterval: 2000 }] }, { name: 'near' }],
    });
    expect((await nms.router('10.0.0.2')).interfaces).toMatchObject([{ helloHoldTimeMs: 12_000 }]);
    expect(await nms.get('/changes')).toEqual([change]);
  });

  it('says which routers did not take it, and why', async () => {
    const { far, nms } = await watchPair();
    expect(await nms.change(['10.0.0.2'], 5)).toMatchObject({
      status: 422,
      message: expect.stringContaining('conflicts'),
      results: [{ outcome: 'refused' }],
    });
    far.boot({ writeView: undefined });
    expect((await nms.change(['10.0.0.2'], 4000)).message).toBe('far: The SNMP user may not change this router.');
    far.silent = true;
    expect(await nms.change(['10.0.0.1', '10.0.0.2'], 4000)).toMatchObject({
      status: 207,
      results: [{ outcome: 'applied' }, { outcome: 'failed' }],
    });
    expect(far.helloIntervalMs).toBe(2000);
  });

  it('is unconfirmed if the router falls silent on it', async () => {
    const { far, nms } = await watchPair();
    far.fragile = true;
    expect((await nms.change(['10.0.0.2'], 4000)).results).toMatchObject([
      { outcome: 'unconfirmed', previous: [{ helloInterval: 2000 }] },
    ]);
  });

  it('is refused whole if the request is faulty', async () => {
    const { near, nms } = await watchPair();
    for (const [body, statusCode, clue] of [
      [{ routers: ['10.0.0.1', '10.0.0.77'], set: { helloInterval: 4000 } }, 404, '10.0.0.77'],
      [{ routers: ['10.0.0.1', 'roof'], set: { helloInterval: 4000 } }, 400, '"roof"'],
      [{ routers: ['10.0.0.1'], set: { helloIntervall: 4000 } }, 400, 'unknown key, "helloIntervall"'],
      [{ routers: ['10.0.0.1'], set: { helloInterval: true } }, 400, 'set.helloInterval'],
      [{ routers: ['10.0.0.1'], set: { helloInterval: 0 } }, 400, 'set.helloInterval'],
      [{ routers: [], set: { helloInterval: 4000 } }, 400, 'routers'],
    ] as const) {
      const reply = await nms.request('POST', '/changes', body);
      expect(reply.json()).toMatchObject({ statusCode, message: expect.stringContaining(clue) });
      expect([near.helloIntervalMs, await nms.get('/changes')]).toEqual([2000, []]);
    }
  });
});
