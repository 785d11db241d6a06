import { describe, expect, it } from 'vitest';
import type { Change } from '../../../nms/http/api.ts';
import { at } from '../../support/lab.ts';
import { MINUTE, SECOND } from '../support.ts';
import { manage, statesOf } from './support.ts';

const RING = '1-2 2-3 3-4 4-5 5-1';

describe('a roll-out', () => {
  it('covers the whole mesh in stages, the farthest first, and leaves out what is unreachable', async () => {
    const { change, ended, actual, mesh, run } = await manage('1-2 2-3 3-4 1-5 1-6');
    mesh.stop(at(6));
    await run(3 * MINUTE);
    const begun = await change('all', { tcInterval: 10_000 });
    expect(begun).toMatchObject({
      status: 202,
      progress: { stage: 1, stages: 2, routers: 6, onTrial: 1, waiting: 4, done: 0 },
    });
    expect([1, 2, 3, 4, 5].map((n) => actual(n).tcIntervalMs)).toEqual([5000, 5000, 5000, 10_000, 5000]);
    expect(await ended(begun)).toMatchObject({
      state: 'done',
      progress: { stage: 2, done: 5 },
      message: 'Applied on 5 of 6 routers. roof-6: It was unreachable, so it was left out.',
    });
    expect([1, 2, 3, 4, 5].map((n) => actual(n).tcIntervalMs)).toEqual(Array(5).fill(10_000));
  });

  it('stops at the first failure, and keeps what was confirmed', async () => {
    const { change, ended, actual } = await manage('1-2 2-3 1-4 1-5');
    const done = await ended(await change([4, 2, 5].map(at), { willRouting: 0 }, { stages: [1] }));
    expect([done.state, ...statesOf(done)]).toEqual(['stopped', 'confirmed', 'undone', 'skipped']);
    expect([4, 2, 5].map((n) => actual(n).willRouting)).toEqual([0, 7, 7]);
  });

  it('waits a while for a router that does not answer', async () => {
    const { change, ended, mesh, run } = await manage('1-2 1-3 1-4');
    mesh.stop(at(3));
    mesh.stop(at(4));
    const begun = await change([2, 3, 4].map(at), { helloInterval: 4000 });
    expect([begun.status, ...statesOf(begun)]).toEqual([202, 'trial', 'waiting', 'waiting']);
    await run(30 * SECOND);
    mesh.start(at(3));
    expect(statesOf(await ended(begun))).toEqual(['confirmed', 'confirmed', 'failed']);
    expect(await change([at(4)], { helloInterval: 4000 })).toMatchObject({
      status: 422,
      message: 'roof-4: It does not answer SNMP.',
    });
  });

  it('does not overwrite what was asked for after it', async () => {
    const { change, ended, actual } = await manage(RING);
    const slow = await change([2, 3].map(at), { helloInterval: 4000, tcInterval: 9000 }, { stages: [1] });
    await change([at(3)], { helloInterval: 1000 });
    expect((await ended(slow)).state).toBe('done');
    expect(actual(3)).toMatchObject({ helloIntervalMs: 1000, tcIntervalMs: 9000 });
  });

  it('leaves out only the interface that a later change has set', async () => {
    const { change, ended, mesh } = await manage('1-2');
    const { router } = mesh.agent(at(2));
    const cable = { index: 2, name: 'eth1', addresses: [at(99)], manet: true };
    mesh.agent(at(2)).configure({ interfaces: [...router.config.interfaces, cable] });
    const slow = await change([1, 2].map(at), { helloInterval: 4000 }, { stages: [1] });
    await change([at(2)], { helloInterval: 1000 }, { interface: 'eth1' });
    expect(statesOf(await ended(slow))).toEqual(['confirmed', 'confirmed']);
    expect(router.config.parameters.interfaces).toEqual({
      wlan0: { helloIntervalMs: 4000 },
      eth1: { helloIntervalMs: 1000 },
    });
  });

  it('can be cancelled: what is on trial goes back at once, and what is confirmed stays', async () => {
    const { change, post, show, actual, run } = await manage(RING);
    const { id } = await change([2, 3, 4].map(at), { helloInterval: 4000 }, { stages: [1] });
    while ((await show(id)).progress.done === 0) await run(SECOND);
    await run(SECOND);
    const cancelled = await post(`/changes/${id}/cancel`);
    expect([cancelled.state, ...statesOf(cancelled)]).toEqual(['cancelled', 'confirmed', 'undone', 'skipped']);
    expect([2, 3, 4].map((n) => actual(n).helloIntervalMs)).toEqual([4000, 2000, 2000]);
    expect(await post(`/changes/${id}/cancel`)).toMatchObject({
      status: 409,
      message: expect.stringContaining('Revert'),
    });
  });
});

describe('a revert', () => {
  it('gives each router its own old values and their sources, and is logged', async () => {
    const { change, post, ended, call, actual, mesh, lab } = await manage('1-2 1-3');
    mesh.agent(at(3)).configure({ parameters: { allInterfaces: { helloIntervalMs: 8000 } } });
    await ended(await change([at(2)], { helloInterval: 3000 }));
    const read = () => Promise.all(lab.addresses.map((address) => call('GET', `/routers/${address}/parameters`)));
    const before = await read();
    const made = await ended(await change('all', { helloInterval: 1000, hystReject: 0.3, hystAccept: 0.7 }));
    const revert = await ended(await post(`/changes/${made.id}/revert`));
    expect(revert).toMatchObject({ state: 'done', reverts: made.id });
    expect([1, 2, 3].map((n) => actual(n).helloIntervalMs)).toEqual([2000, 3000, 8000]);
    expect(await read()).toEqual(before);

    const ids = async (query: string) => (await call<Change[]>('GET', `/changes?${query}`)).body.map(({ id }) => id);
    expect((await call<Change>('GET', `/changes/${made.id}`)).body.revertedBy).toBe(revert.id);
    expect(await ids('')).toEqual([3, 2, 1]);
    expect(await ids('router=10.0.0.3&before=3')).toEqual([2]);
    expect(await ids(`to=${made.at}`)).toEqual([2, 1]);
    expect(await ids('state=running')).toEqual([]);
    expect(statesOf(await post(`/changes/${made.id}/revert`))).toEqual(Array(3).fill('unchanged'));
  });

  it('does not count once it is cancelled', async () => {
    const { change, post, ended, call } = await manage('1-2');
    const made = await ended(await change([at(2)], { helloInterval: 4000 }));
    const revert = await post(`/changes/${made.id}/revert`);
    await ended(await post(`/changes/${revert.id}/cancel`));
    expect((await call<Change>('GET', `/changes/${made.id}`)).body.revertedBy).toBeNull();
  });

  it('works in mid-trial, and ends the roll-out', async () => {
    const { change, post, ended, actual, run } = await manage(RING);
    const made = await change([2, 3].map(at), { helloInterval: 4000 }, { stages: [1] });
    expect((await post(`/changes/${made.id}/revert`)).status).toBe(200);
    expect(statesOf(await ended(made))[1]).toBe('skipped');
    await run(2 * MINUTE);
    expect([2, 3].map((n) => actual(n).helloIntervalMs)).toEqual([2000, 2000]);
  });

  it('does not wipe out a later return to the formula or the file', async () => {
    const { change, post, actual, mesh } = await manage('1-2');
    mesh.agent(at(2)).configure({ parameters: { allInterfaces: { helloIntervalMs: 3000 } } });
    const revert = async ({ id }: Change) => (await post(`/changes/${id}/revert`)).message;
    const overFile = await change([at(2)], { helloInterval: 4000 });
    const overValue = await change([at(2)], { helloInterval: 2500 });
    const toFormula = await change([at(2)], { helloInterval: 'formula' });
    for (const made of [overValue, overFile]) expect(await revert(made)).toContain('since been set to its formula');
    await change([at(2)], { helloInterval: 'file' });
    for (const made of [overValue, toFormula]) expect(await revert(made)).toContain('since been set to what the');
    expect(actual(2).helloIntervalMs).toBe(3000);
  });

  it('does not wipe out a later change, and says when there is nothing to take back', async () => {
    const { change, post, actual } = await manage('1-2');
    const made = await change([at(2)], { helloInterval: 4000 });
    await change([at(2)], { helloInterval: 2500 });
    const refused = await post(`/changes/${made.id}/revert`);
    expect(refused).toMatchObject({ status: 422, message: 'roof-2: HELLO_INTERVAL has since been set to 2.5 s.' });
    expect(actual(2).helloIntervalMs).toBe(2500);
    expect((await post(`/changes/${refused.id}/revert`)).status).toBe(409);
    expect((await post('/changes/99/revert')).status).toBe(404);
  });
});
