/** Acknowledgements, silences and maintenance windows, through the API. */
import { describe, expect, it } from 'vitest';
import { flap } from '../../../lab/scenario.ts';
import type { Alert, Delivery, MaintenanceWindow } from '../../../nms/http/api.ts';
import { at } from '../../support/lab.ts';
import { scriptedPair } from '../scripted.ts';
import { MINUTE, SECOND, watch } from '../support.ts';
import { watchLab, webServer, withChannels } from './support.ts';

async function watchPair() {
  const { near, far, ...world } = scriptedPair();
  const { alerts } = withChannels({ name: 'hook', type: 'webhook', url: (await webServer()).origin });
  const nms = await watch(world, { pollIntervalMs: 20 * SECOND, alerts: { ...alerts, remindAfterMs: 10 * MINUTE } });
  await nms.run(30 * SECOND);
  const flapThrice = async () => {
    for (const state of Array(3).fill(['down', 'symmetric']).flat()) {
      near.sees('10.0.0.2', state);
      await nms.run(20 * SECOND);
    }
  };
  const queued = async () => (await nms.get<Delivery[]>('/deliveries')).map(({ event }) => event).reverse();
  return { far, nms, flapThrice, queued };
}

it('reminds of an alert until it is acknowledged, and still tells when it clears', async () => {
  const { nms, flapThrice, queued } = await watchPair();
  await flapThrice();
  await nms.run(11 * MINUTE);
  const reply = await nms.request('POST', '/alerts/1/acknowledge', { note: 'on my way' });
  expect(reply.json<Alert>().acknowledged).toMatchObject({ by: expect.any(String), note: 'on my way' });
  expect((await nms.request('DELETE', '/alerts/1/acknowledge')).json()).toMatchObject({ acknowledged: null });
  expect((await nms.request('POST', '/alerts/1/acknowledge')).statusCode).toBe(200);
  expect((await nms.request('POST', '/alerts/7/acknowledge')).statusCode).toBe(404);
  await nms.run(20 * MINUTE);
  expect(await queued()).toEqual(['opened', 'reminder', 'cleared']);

  const ids = async (query: string) => (await nms.get<Alert[]>(`/alerts?${query}`)).map(({ id }) => id);
  expect(await ids('router=10.0.0.2&kind=neighbor-flapping&from=2026-01-01T00:10Z')).toEqual([1]);
  for (const query of ['kind=unreachable', 'from=2026-01-02', 'to=2025-12-31', 'before=1']) {
    expect(await ids(query)).toEqual([]);
  }
});

it('sends nothing of a silenced alert until the silence ends', async () => {
  const { nms, flapThrice, queued } = await watchPair();
  await nms.request('POST', '/silences', { durationMs: 60 * MINUTE, kind: 'unreachable' });
  await nms.request('POST', '/silences', { durationMs: 60 * MINUTE, routers: ['10.0.0.1'] });
  await nms.request('POST', '/silences', { durationMs: 5 * MINUTE, routers: ['10.0.0.1', '10.0.0.2'] });
  await flapThrice();
  expect([await nms.alerts(), await queued()]).toMatchObject([[{ state: 'open', silence: { id: 3 } }], []]);
  await nms.run(4 * MINUTE);
  expect(await queued()).toEqual(['opened']);
  await nms.request('POST', '/alerts/1/silence', { durationMs: 60 * MINUTE });
  await nms.run(11 * MINUTE);
  expect(await queued()).toEqual(['opened']);
  expect((await nms.request('DELETE', '/silences/4')).statusCode).toBe(204);
  await nms.run(10 * SECOND);
  expect(await queued()).toEqual(['opened', 'reminder']);
});

describe('a maintenance window', () => {
  const work = { name: 'new mast', timeZone: 'Europe/Berlin', start: '2026-01-01T01:00', end: '2026-01-01T01:05' };

  it('covers what lies behind its router, also for losses that are reported after it was deleted', async () => {
    const { mesh, nms, run, told } = await watchLab('1-2 2-3 3-4 1-5');
    const window = await nms.request('POST', '/maintenance-windows', { ...work, routers: ['10.0.0.2'] });
    expect(window.json<MaintenanceWindow>()).toMatchObject({
      active: true,
      behind: ['10.0.0.3', '10.0.0.4'],
      next: { from: '2026-01-01T00:00:00.000Z' },
    });
    mesh.stop(at(2));
    flap(mesh, at(3), at(4), { downMs: 10 * SECOND, upMs: 10 * SECOND, times: 3 });
    flap(mesh, at(1), at(5), { downMs: 10 * SECOND, upMs: 10 * SECOND, times: 3 });
    await run(80 * SECOND);
    expect(await told()).toEqual(['open neighbor-flapping roof-1,roof-5']);

    await nms.request('DELETE', '/maintenance-windows/1');
    await run(10 * SECOND);
    mesh.start(at(2));
    await run(40 * SECOND);
    expect(await told()).toEqual(['open neighbor-flapping roof-1,roof-5', 'cleared unreachable roof-2,roof-3,roof-4']);
    expect(await nms.get('/maintenance-windows')).toEqual([]);
  });

  it('takes an alert back when it is entered afterwards, and keeps what it covered when it is moved', async () => {
    const { nms, flapThrice } = await watchPair();
    await flapThrice();
    await nms.request('POST', '/maintenance-windows', work);
    await nms.run(5 * SECOND);
    expect(await nms.alerts()).toMatchObject([{ state: 'cleared', flap: { score: 0 } }]);
    await nms.request('PUT', '/maintenance-windows/1', { ...work, start: '2026-02-01T01:00', end: '2026-02-01T02:00' });
    await flapThrice();
    expect(await nms.alerts('open')).toMatchObject([{ flap: { drops: 3 } }]);
    expect(await nms.get('/maintenance-windows')).toMatchObject([{ id: 1, active: false }]);
    const refusal = await nms.request('POST', '/maintenance-windows', { ...work, timeZone: 'Berlin' });
    expect([refusal.statusCode, refusal.json().message]).toEqual([400, expect.stringContaining('Europe/Berlin')]);
  });
});
