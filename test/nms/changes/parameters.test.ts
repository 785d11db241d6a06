import { describe, expect, it } from 'vitest';
import { internalName } from '../../../nms/changes/catalog.ts';
import type { ChangePreview, ParameterInfo, RouterParameters } from '../../../nms/http/api.ts';
import { at } from '../../support/lab.ts';
import { manage } from './support.ts';

describe('parameters', () => {
  it('are all described, and each can be set and handed back to its formula', async () => {
    const { call, change, actual } = await manage('1-2');
    const { body: all } = await call<ParameterInfo[]>('GET', '/parameters');
    expect(all).toHaveLength(27);
    expect(all[0]).toMatchObject({ name: 'helloInterval', scope: 'interface', unit: 'milliseconds', min: 50 });
    const defaults = actual(2);
    const special: Record<string, number | boolean> = {
      hystAccept: 0.75,
      hystReject: 0.25,
      initialQuality: 0.5,
      initialPending: true,
      refreshInterval: 2001,
    };
    const values = all.map(
      ({ name, default: usual }) => [name, special[name] ?? Number(usual) - (/Jitter/.test(name) ? 2 : 1)] as const,
    );
    expect(await change([at(2)], Object.fromEntries(values))).toMatchObject({ status: 200 });
    expect(values.map(([name]) => [name, actual(2)[internalName(name)]])).toEqual(values);
    const { body: read } = await call<RouterParameters>('GET', '/routers/10.0.0.2/parameters');
    expect(read).toMatchObject({ supportsTrials: true, onTrial: true });
    expect(read.values.map(({ parameter, value, source }) => [parameter, value, source])).toEqual(
      values.map((pair) => [...pair, 'set']),
    );
    await change([at(2)], Object.fromEntries(all.map(({ name }) => [name, 'formula'])));
    expect(actual(2)).toEqual(defaults);
  });

  it('can be changed on one interface', async () => {
    const { change, mesh } = await manage('1-2');
    const { router } = mesh.agent(at(2));
    const cable = { index: 2, name: 'eth1', addresses: [at(99)], manet: true };
    mesh.agent(at(2)).configure({ interfaces: [...router.config.interfaces, cable] });
    expect((await change([at(2)], { helloInterval: 5000 }, { interface: 'eth1' })).status).toBe(200);
    expect(router.config.parameters.interfaces).toEqual({ wlan0: {}, eth1: { helloIntervalMs: 5000 } });
    expect(await change([at(2)], { helloInterval: 5000 }, { interface: 'eth7' })).toMatchObject({
      status: 422,
      message: expect.stringContaining('no mesh interface "eth7"; it has wlan0, eth1'),
    });
  });

  it('cannot be read from a silent router', async () => {
    const { call, mesh } = await manage('1-2');
    mesh.stop(at(2));
    const reply = await call('GET', '/routers/10.0.0.2/parameters');
    expect(reply).toMatchObject({ status: 502, body: { message: 'roof-2: It does not answer SNMP.' } });
  });
});

describe('a preview', () => {
  it('shows dependent values, conflicts and warnings, changes nothing, and comes true', async () => {
    const { call, change, actual, mesh } = await manage('1-2 1-3 1-4');
    mesh.agent(at(3)).configure({ parameters: { allInterfaces: { hHoldTimeMs: 3000 } } });
    mesh.agent(at(4)).configure({ parameters: { allInterfaces: { hHoldTimeMs: 5000 } } });
    const request = { routers: [2, 3, 4].map(at), set: { helloInterval: 4000 } };
    const [free, pinned, tight] = (await call<ChangePreview>('POST', '/changes/preview', request)).body.routers;
    expect([actual(2).helloIntervalMs, (await call('GET', '/changes')).body]).toEqual([2000, []]);
    expect(pinned?.problem).toMatch(/^On wlan0, REFRESH_INTERVAL \(4 s\) may not exceed H_HOLD_TIME \(3 s\)\./);
    expect(tight?.warnings).toEqual(['H_HOLD_TIME (5 s) does not outlast a single lost HELLO.']);
    expect(free).toMatchObject({ problem: null, warnings: [], trialMs: 19_000 });

    const before = actual(2);
    await change([at(2)], request.set);
    const moved = Object.entries(actual(2)).filter(([name, value]) => value !== before[name as keyof typeof before]);
    expect(Object.fromEntries(free?.differences.map((one) => [internalName(one.parameter), one.new]) ?? [])).toEqual(
      Object.fromEntries(moved),
    );
    expect(free?.differences.filter(({ dependent }) => !dependent)).toMatchObject([
      { old: 2000, oldSource: 'formula' },
    ]);
    expect(await change([at(3)], request.set)).toMatchObject({ status: 422, message: `roof-3: ${pinned?.problem}` });
  });
});

it('refuses a faulty request whole, and names the cause', async () => {
  const { post, call, actual } = await manage('1-2');
  const good = { routers: ['10.0.0.1'], set: { helloInterval: 4000 } };
  for (const [fault, status, clue] of [
    [{ routers: ['10.0.0.1', '10.0.0.77'] }, 404, '10.0.0.77'],
    [{ routers: ['10.0.0.1', 'roof'] }, 400, '"roof"'],
    [{ routers: [] }, 400, 'routers'],
    [{ set: {} }, 400, 'no parameter'],
    [{ set: { helloIntervall: 4000 } }, 400, 'unknown key, "helloIntervall"'],
    [{ set: { helloInterval: true } }, 400, 'set.helloInterval must be a whole number of milliseconds'],
    [{ set: { helloInterval: 2.5 } }, 400, 'whole number of milliseconds'],
    [{ set: { helloInterval: '4s' } }, 400, 'set.helloInterval'],
    [{ set: { helloInterval: 4 } }, 400, 'set.helloInterval is 4 ms; it must be at least 50 ms'],
    [{ set: { hystReject: 30 } }, 400, 'at most 1'],
    [{ set: { initialPending: 1 } }, 400, 'true or false'],
    [{ set: { tcInterval: 9000 }, interface: 'wlan0' }, 400, 'whole router'],
    [{ perRouter: { '10.0.0.2': { willRouting: 3 } } }, 400, 'but routers does not'],
    [{ stages: [0] }, 400, 'stages'],
  ] as const) {
    expect(await post('/changes', { ...good, ...fault })).toMatchObject({
      status,
      message: expect.stringContaining(clue),
    });
  }
  expect([actual(1).helloIntervalMs, (await call('GET', '/changes')).body]).toEqual([2000, []]);
  const endless = await post('/changes', { ...good, set: { helloInterval: 86_400_000 } });
  expect(endless).toMatchObject({ status: 422, message: expect.stringContaining('over 12 h') });
});
