import { cpSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { meshwardenTrialId, meshwardenTrialTime } from '../../../mibs/meshwarden/index.ts';
import { SnmpClient } from '../../../snmp/client/client.ts';
import { varbindOf } from '../../../snmp/typed.ts';
import { at, settle } from '../../support/lab.ts';
import { scratchDir } from '../scratch.ts';
import { MINUTE, SECOND } from '../support.ts';
import { manage, statesOf } from './support.ts';
import { leads } from './truth.ts';

const DEAF = { hystReject: 0.99, hystAccept: 1 };

describe('a trial', () => {
  it('is on the router by the reply, is confirmed once it has bitten, and then outlasts a reboot', async () => {
    const { change, ended, actual, mesh, run, nms } = await manage('1-2 2-3');
    const begun = await change([at(3)], { helloInterval: 4000 }, { note: 'calmer' });
    expect(actual(3)).toMatchObject({ helloIntervalMs: 4000, hHoldTimeMs: 12_000 });
    expect(begun).toMatchObject({
      status: 200,
      state: 'running',
      summary: 'HELLO_INTERVAL to 4 s',
      note: 'calmer',
      by: expect.stringMatching(/\w/),
      message: expect.stringContaining('roof-3: HELLO_INTERVAL is now 4 s.'),
      results: [{ state: 'trial', outcome: 'applied', previous: [{ interface: 'wlan0', helloInterval: 2000 }] }],
    });
    expect((await nms.router(at(3))).interfaces).toMatchObject([{ helloHoldTimeMs: 12_000 }]);
    const done = await ended(begun);
    expect([done.state, ...statesOf(done)]).toEqual(['done', 'confirmed']);
    expect(Date.parse(`${done.finishedAt}`) - Date.parse(done.at)).toBeGreaterThan(12 * SECOND);
    mesh.reboot(at(3));
    await run(3 * MINUTE);
    expect(actual(3).helloIntervalMs).toBe(4000);
  });

  it('undoes itself if it isolates the router', async () => {
    const { change, ended, actual, mesh, run } = await manage('1-2 2-3:0.1');
    const begun = await change([at(3)], DEAF);
    expect(actual(3).hystReject).toBeCloseTo(0.99);
    await run(MINUTE);
    expect(leads(mesh, at(3), at(1))).toBe(false);
    const done = await ended(begun);
    expect([done.state, ...statesOf(done)]).toEqual(['stopped', 'undone']);
    expect(done.message).toMatch(/does not answer.*earlier values are back/);
    expect([actual(3).hystReject, leads(mesh, at(3), at(1)), leads(mesh, at(1), at(3))]).toEqual([0, true, true]);
  });

  it.each([
    { what: 'willingness to route', mesh: '1-2 2-3', router: 2, set: { willRouting: 0 }, lost: 3 },
    { what: 'willingness to flood', mesh: '1-2 2-3 3-4 4-5', router: 3, set: { willFlooding: 0 }, lost: 5 },
    { what: 'a hop limit', mesh: '1-2 2-3 3-4 4-5', router: 4, set: { tcHopLimit: 2 }, lost: 5 },
    { what: 'hysteresis', mesh: '1-2 2-3:0.1', router: 2, set: DEAF, lost: 3 },
    { what: 'hysteresis at home', mesh: '1-2 1-3:0.1', router: 1, set: DEAF, lost: 3 },
  ])('is undone if the router answers but others are cut off: $what', async ({ mesh: text, router, set, lost }) => {
    const { change, ended, actual, mesh, run } = await manage(text);
    const before = actual(router);
    const done = await ended(await change([at(router)], set));
    expect(statesOf(done)).toEqual(['undone']);
    expect(done.message).toMatch(new RegExp(`roof-${lost} could not be reached`));
    await run(20 * SECOND);
    expect([actual(router), leads(mesh, at(1), at(lost))]).toEqual([before, true]);
  });

  it('lets one of two relays withdraw, and not the second', async () => {
    const { change, ended, run } = await manage('1-2 1-3 2-4 3-4');
    expect(statesOf(await ended(await change([at(2), at(3)], { willRouting: 0 })))).toContain('undone');
    await run(MINUTE);
    const done = await ended(await change([at(2), at(3)], { willRouting: 0 }, { stages: [1] }));
    expect(statesOf(done)).toEqual([expect.stringMatching(/confirmed|unchanged/), 'undone']);
  });

  it('guards a router without an agent by the route to it, and not one that was dead already', async () => {
    const { change, ended, mesh, nms } = await manage('1-2 2-3 1-4 4-5', { meshPrefixes: [1, 2, 4, 5].map(at) });
    expect((await nms.states())[`${at(3)}`]).toBe('unmanaged');
    mesh.stop(at(5));
    expect(statesOf(await ended(await change([at(4)], { willRouting: 0 })))).toEqual(['confirmed']);
    expect((await ended(await change([at(2)], { willRouting: 0 }))).message).toContain('10.0.0.3 could not be');
  });

  it('takes two changes in quick succession, and at once', async () => {
    const { change, ended, actual, run } = await manage('1-2');
    const changes = [await change([at(2)], { helloInterval: 4000 }), await change([at(2)], { helloInterval: 3000 })];
    expect(actual(2).helloIntervalMs).toBe(3000);
    changes.push(...(await Promise.all([change([at(2)], { tcInterval: 8000 }), change([at(2)], { willRouting: 9 })])));
    for (const one of changes) expect([one.status, (await ended(one)).state]).toEqual([200, 'done']);
    await run(3 * MINUTE);
    expect(actual(2)).toMatchObject({ helloIntervalMs: 3000, tcIntervalMs: 8000, willRouting: 9 });
  });

  it('is logged as undone if the router restarts, and a change right after that works', async () => {
    const { change, ended, actual, mesh } = await manage('1-2');
    const first = await change([at(1)], { helloInterval: 4000 });
    mesh.reboot(at(1));
    const second = await ended(await change([at(1)], { tcInterval: 8000 }));
    expect([(await ended(first)).message, second.state]).toEqual([expect.stringContaining('restart'), 'done']);
    expect(actual(1)).toMatchObject({ helloIntervalMs: 2000, tcIntervalMs: 8000 });
  });

  it('leaves another manager’s trial alone', async () => {
    const { change, mesh, clock, credentials } = await manage('1-2');
    const client = new SnmpClient({ clock, sockets: { ipv4: mesh.bind(at(1), 50_000) } });
    const target = client.target({ endpoint: { address: at(2), port: 161 }, credentials });
    await settle(clock, target.set([varbindOf(meshwardenTrialTime, [0], 30), varbindOf(meshwardenTrialId, [0], 7)]));
    expect(await change([at(2)], { helloInterval: 4000 })).toMatchObject({
      status: 422,
      message: expect.stringContaining('someone else’s change'),
    });
  });
});

describe('the log agrees with the router', () => {
  it('whichever request or reply is the first to be lost', async () => {
    const { change, ended, show, actual, mesh, socket, run } = await manage('1-2', { pollIntervalMs: 600 * MINUTE });
    const send = socket.send.bind(socket);
    const seen = new Set<string>();
    let helloInterval = 2000;
    for (const channel of [mesh.medium.channel(at(1), at(2)), mesh.medium.channel(at(2), at(1))]) {
      for (let first = 1, wasHit = true; wasHit; first++) {
        const old = actual(2).helloIntervalMs;
        let requests = 0;
        vi.spyOn(socket, 'send').mockImplementation((datagram, to) => {
          if (to.address === at(2) && ++requests === first) channel.loss = 1;
          send(datagram, to);
        });
        const begun = await change([at(2)], { helloInterval: ++helloInterval });
        seen.add(`${statesOf(begun)}`).add(`${statesOf(await ended(begun))}`);
        wasHit = requests >= first;
        channel.loss = 0;
        await run(20 * SECOND);
        while (statesOf(await show(begun.id)).includes('unknown')) await run(10 * SECOND);
        const isConfirmed = statesOf(await show(begun.id)).includes('confirmed');
        expect(actual(2).helloIntervalMs).toBe(isConfirmed ? helloInterval : old);
      }
    }
    expect([...seen].sort()).toEqual(['confirmed', 'failed', 'sent', 'trial', 'undone', 'unknown']);
  });

  it.each([
    { downMs: 5 * SECOND, states: ['confirmed', 'confirmed'], values: [4000, 4000] },
    { downMs: 5 * MINUTE, states: ['undone', 'skipped'], values: [2000, 2000] },
  ])('after the NMS is killed in mid-trial for $downMs ms', async ({ downMs, states, values }) => {
    const { change, actual, nms, restart, run } = await manage('1-2 2-3');
    const begun = await change([at(3), at(2)], { helloInterval: 4000 }, { stages: [1] });
    // The files as they are now are what kill -9 would leave.
    const remains = scratchDir();
    cpSync(nms.dataDir, remains, { recursive: true });
    await nms.stop();
    await run(downMs);
    expect(statesOf(await (await restart(remains)).ended(begun))).toEqual(states);
    await run(2 * MINUTE);
    expect([3, 2].map((router) => actual(router).helloIntervalMs)).toEqual(values);
  });
});
