/** Two short stretches of a mesh's life, weeks apart, so that the first has been rolled up when the second ends. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { instanceOf } from '../../mibs/define.ts';
import { nhdpNibNeighborSetChanges } from '../../mibs/nhdp/index.ts';
import * as report from '../../mibs/report/index.ts';
import { sysContact } from '../../mibs/snmpv2.ts';
import { varbindOf } from '../../snmp/typed.ts';
import { at, settle } from '../support/lab.ts';
import { CREDENTIALS, open, PASSWORD, type World } from './support.ts';

export const BEGINS = Date.UTC(2026, 0, 1, 12);
const RESUMES = Date.UTC(2026, 0, 21, 12);

/** Returns the time at which it ends, and the secrets that the database holds only as digests. */
export async function playStory(folder: string) {
  const first = await start(folder, BEGINS);
  await flap(first, 1, 2);
  await first.close();

  const world = await start(folder, RESUMES);
  const receiver = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
  await once(receiver, 'listening');
  try {
    const secrets = await admit(world);
    await describeRouters(world);
    const hook = { type: 'webhook', url: `http://127.0.0.1:${receiver.address().port}/hook`, token: 'hook-secret' };
    await world.api('/channels/hook', 'PUT', hook);
    await tune(world);
    await suffer(world);
    await plan(world);
    // A test that opens the fixture must send nothing.
    await world.api('/channels/hook', 'PUT', { ...hook, enabled: false });
    await world.nms.upkeep();
    return { ...secrets, endsMs: world.clock.wallTime() };
  } finally {
    await world.close();
    receiver.close();
  }
}

async function start(folder: string, wallMs: number) {
  const world = await open(folder, wallMs);
  await world.run(15);
  world.nms.start();
  await world.run(45);
  return world;
}

async function flap({ mesh, run }: World, a: number, b: number) {
  for (const state of ['down', 'up', 'down', 'up', 'down', 'up'] as const) {
    mesh.setLink(at(a), at(b), state);
    await run(20);
  }
}

async function admit({ api, send }: World) {
  await api('/accounts', 'POST', { name: 'roof-crew', role: 'operator', password: PASSWORD });
  await api('/accounts', 'POST', { name: 'guests', role: 'viewer', password: PASSWORD });
  const { token } = await api('/tokens', 'POST', { name: 'prometheus', role: 'viewer' });
  const { cookies } = await send('POST', '/session', { name: 'roof-crew', password: PASSWORD }, {});
  return { token, session: cookies[0].value };
}

async function describeRouters({ api, agent, clock }: World) {
  await api(`/routers/${at(3)}`, 'PATCH', { name: 'Église', location: { latitude: 41.89, longitude: 12.49 } });
  await api(`/routers/${at(3)}/credentials`, 'PUT', CREDENTIALS);
  await api('/routers', 'POST', { address: `${at(9)}`, name: 'No agent' });
  const writes = [
    varbindOf(sysContact, [0], 'roofs@example.org'),
    varbindOf(report.reportControlType, [100], 'sampled'),
    varbindOf(report.reportControlSource, [100], instanceOf(nhdpNibNeighborSetChanges)),
    varbindOf(report.reportControlInterval, [100], 60_000),
    varbindOf(report.reportControlOwner, [100], 'roof-crew'),
    varbindOf(report.reportControlStatus, [100], 'createAndGo'),
  ];
  await settle(clock, agent(2).set(writes));
}

async function tune({ post, run }: World) {
  await post('/changes', { routers: [at(2)], set: { helloInterval: 3000, nHoldTime: 20_000 }, note: 'Calmer' });
  const { id } = await post('/changes', { routers: [at(4)], set: { tcInterval: 7000 }, note: 'A mistake' });
  await run(60);
  await post(`/changes/${id}/revert`);
  await run(60);
}

async function suffer(world: World) {
  const { api, mesh, run } = world;
  mesh.stop(at(4));
  await run(120);
  mesh.start(at(4));
  await run(90);
  await flap(world, 2, 3);
  const [{ id }] = await api('/alerts?state=open&kind=neighbor-flapping');
  await api(`/alerts/${id}/acknowledge`, 'POST', { note: 'Ladder booked' });
}

async function plan({ api }: World) {
  await api('/silences', 'POST', { kind: 'unreachable', routers: [at(4)], durationMs: 86_400_000, note: 'Moving' });
  await api('/maintenance-windows', 'POST', {
    ...{ name: 'Nightly reboot', routers: [at(3)], timeZone: 'Europe/Berlin' },
    ...{ start: '2026-01-25T02:00', end: '2026-01-25T03:00', repeat: 'weekly', weekdays: ['sun'] },
  });
  await api('/channels/mail', 'PUT', {
    ...{ type: 'email', enabled: false, host: 'mail.invalid', user: 'nms', password: 'mail-secret' },
    ...{ from: 'nms@example.org', to: ['roofs@example.org'] },
  });
}
