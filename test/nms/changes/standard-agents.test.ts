import { describe, expect, it } from 'vitest';
import type { ChangePreview } from '../../../nms/http/api.ts';
import { newEngineId } from '../../../snmp/engine/identity.ts';
import { at } from '../../support/meshes.ts';
import { scriptedPair } from '../scripted.ts';
import { MINUTE, SECOND, TOKEN, watch } from '../support.ts';
import { operate } from './operator.ts';
import { statesOf } from './support.ts';

async function watchPair() {
  const world = scriptedPair();
  const nms = await watch(world);
  await nms.run(SECOND);
  return { ...world, nms, ...operate(nms, world.clock, TOKEN) };
}

describe('an agent without MESHWARDEN-MIB', () => {
  it('takes a HELLO_INTERVAL once, and is said to have no trial', async () => {
    const { near, far, nms, change, ended, call } = await watchPair();
    const request = { routers: [at(2)], set: { helloInterval: 4000 } };
    const [previewed] = (await call<ChangePreview>('POST', '/changes/preview', request)).body.routers;
    expect([previewed?.supportsTrials, previewed?.warnings[0]]).toEqual([false, expect.stringContaining('no trial')]);
    const begun = await change([2, 1, 2].map(at), request.set);
    expect([begun.status, near.helloIntervalMs, far.helloIntervalMs]).toEqual([200, 4000, 4000]);
    expect(begun.results).toMatchObject([
      { name: 'far', message: expect.stringContaining('no trial is possible'), trial: { undoAt: null } },
      { name: 'near' },
    ]);
    expect((await nms.router('10.0.0.2')).interfaces).toMatchObject([{ helloHoldTimeMs: 12_000 }]);
    expect(statesOf(await ended(begun))).toEqual(['confirmed', 'confirmed']);
  });

  it('says why it did not take a change', async () => {
    const { far, change } = await watchPair();
    for (const [set, clue] of [
      [{ helloInterval: 60 }, 'HELLO_INTERVAL conflicts'],
      [{ hHoldTime: 9000 }, 'allowWithoutTrial'],
      [{ helloInterval: 'formula' }, 'takes only values'],
      [{ tcInterval: 9000 }, 'no olsrv2TcInterval'],
    ] as const) {
      expect(await change([at(2)], set)).toMatchObject({ status: 422, message: expect.stringContaining(clue) });
    }
    far.boot({ writeView: undefined });
    expect(await change([at(1), at(2)], { helloInterval: 4000 })).toMatchObject({
      status: 207,
      message: 'Applied on 1 of 2 routers. far: The SNMP user may not change this router.',
    });
    expect(far.helloIntervalMs).toBe(2000);
  });

  it('is set back by the NMS if its neighbor falls silent', async () => {
    const { near, far, change, ended } = await watchPair();
    const begun = await change([at(1)], { helloInterval: 4000 });
    far.silent = true;
    expect([statesOf(await ended(begun)), near.helloIntervalMs]).toEqual([['undone'], 2000]);
  });

  it('leaves the outcome open while it is silent, and no longer', async () => {
    const { far, nms, change, ended, show } = await watchPair();
    far.fragile = true;
    const done = await ended(await change([at(2)], { helloInterval: 4000 }));
    expect(done.results).toMatchObject([
      { state: 'unknown', outcome: 'unconfirmed', previous: [{ helloInterval: 2000 }] },
    ]);
    far.silent = false;
    await nms.run(2 * MINUTE);
    expect(statesOf(await show(done.id))).toEqual(['confirmed']);
  });
});

it('keeps a router that is forgotten in the log, with its old and new values', async () => {
  const { near, far, nms, change, ended, show, post } = await watchPair();
  const made = await ended(await change([at(2)], { helloInterval: 4000 }));
  far.silent = true;
  near.sees('10.0.0.2', 'down');
  await nms.run(2 * MINUTE);
  const waiting = await change([at(2)], { helloInterval: 3000 }, { retryForMs: 10 * MINUTE });
  expect((await nms.request('DELETE', '/routers/10.0.0.2')).statusCode).toBe(204);
  expect((await show(made.id)).results).toEqual(made.results);
  expect(statesOf(await ended(waiting))).toEqual(['skipped']);
  expect((await post(`/changes/${made.id}/revert`)).status).toBe(409);
});

it('changes a device that has replaced another only once it has been polled', async () => {
  const world = scriptedPair();
  const nms = await watch(world, { pollIntervalMs: MINUTE });
  await nms.run(20 * SECOND);
  const { far } = world;
  Object.assign(far, { engineId: newEngineId() }).boot();
  far.sees('10.0.0.1', 'symmetric');
  const early = await nms.change([at(2)], 4000);
  expect([early.status, early.message, far.helloIntervalMs]).toEqual([422, expect.stringContaining('Another'), 2000]);
  await nms.run(2 * MINUTE);
  expect([(await nms.change([at(2)], 4000)).status, far.helloIntervalMs]).toEqual([200, 4000]);
});
