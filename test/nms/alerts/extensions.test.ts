import { describe, expect, it } from 'vitest';
import { Security } from '../../../agent/extensions/security/security.ts';
import type { Address } from '../../../core/address.ts';
import type { AgentMeshOptions } from '../../../lab/agents.ts';
import { demoScenario } from '../../../lab/scenarios/demo.ts';
import { labDetection, withClone } from '../../../lab/scenarios/duplicate-address.ts';
import { labSecurity } from '../../../lab/scenarios/security.ts';
import type { Topology } from '../../../lab/topology/topology.ts';
import type { SettingsInput } from '../../../nms/settings.ts';
import { at, meshOf, settle, startLab } from '../../support/lab.ts';
import { MINUTE, SECOND, watch } from '../support.ts';
import { alertsAlone } from './support.ts';

const credentials = { user: 'nms', authPassphrase: 'lab-auth-1', privPassphrase: 'lab-priv-1' };

/** An NMS at router 1, which has watched the mesh without the routers in `off`. */
async function watchMesh(
  topology: Topology,
  options: Partial<AgentMeshOptions>,
  { off = [] as number[], settings = {} as Partial<SettingsInput> } = {},
) {
  const home = options.home ?? at(1);
  const notify = [{ endpoint: { address: home, port: 162 }, credentials, type: 'inform' as const }];
  const lab = startLab(topology, { ...options, home, credentials, notify });
  for (const n of off) lab.mesh.stop(at(n));
  lab.clock.runFor(10 * SECOND);
  const start = (more = {}) => watch(lab, { ...settings, ...more }, { notificationSockets: [inbox] });
  const inbox = lab.mesh.bind(home, 162);
  const nms = await start();
  const run = (durationMs: number) => lab.clock.runForAsync(durationMs, 200);
  await run(15 * SECOND);
  const told = async (by = nms) =>
    (await by.alerts()).toReversed().map(({ state, summary }) => `${state}: ${summary.replace(/id \w{8}/g, 'id')}`);
  const ask = (router: Address, what: string) => settle(lab.clock, nms.get(`/routers/${router}/${what}`));
  return { ...lab, nms, start, run, told, ask };
}

const detecting = (topology: Topology) => ({ extensionsFor: (address: Address) => [labDetection(topology, address)] });
const signing = (seedOf = (_: Address) => 1) => ({
  extensionsFor: (address: Address) => [new Security(labSecurity('sharedKey', address, seedOf(address)))],
});
const SLOW = { settings: { pollIntervalMs: 20 * SECOND, calmPollIntervalMs: 20 * SECOND } };

describe('duplicate-address', () => {
  it('names a clone that the NMS cannot reach beside its original, outlives restarts, and clears', async () => {
    const topology = withClone(meshOf('1-2 2-3 3-5 5-6'), at(6), at(2));
    const lab = await watchMesh(topology, detecting(topology), { ...SLOW, off: [6] });
    const { mesh, nms, run, told, ask } = lab;
    mesh.start(at(6));
    await run(25 * SECOND);
    const who = /^open: roof-2 \(next to roof-[13], id\) and roof-2 \(next to roof-5, id\) both use 10\.0\.0\.2\./;
    expect(await told()).toEqual([expect.stringMatching(who)]);
    const [alert] = await nms.alerts();
    expect(alert).toMatchObject({ kind: 'duplicate-address', severity: 'critical', routers: ['10.0.0.2'] });
    expect(alert.evidence).toMatchObject([
      { view: 'link' },
      { view: 'link', peer: '10.0.0.5' },
      { view: 'extensions' },
    ]);
    const identifiers = [2, 6].map((n) => labDetection(topology, at(n)).identifier);
    for (const identifier of identifiers) expect(alert.summary).toContain(identifier.slice(0, 8));
    expect(await ask(at(2), 'tables/conflicts')).toEqual(
      expect.arrayContaining(
        identifiers.map((identifier, n) =>
          expect.objectContaining({ address: '10.0.0.2', identifier, isLocal: n === 0 }),
        ),
      ),
    );

    mesh.reboot(at(6));
    await run(MINUTE);
    await nms.stop();
    const again = await lab.start({ dataDir: nms.dataDir });
    await run(40 * SECOND);
    expect(await told(again)).toEqual([expect.stringMatching(who)]);
    mesh.stop(at(6));
    await run(4 * MINUTE);
    expect(await told(again)).toEqual([expect.stringMatching(/^cleared: roof-2 .* both used 10\.0\.0\.2\.$/)]);
  });

  it('is the only alert when the two have a neighbor in common, whose link to them comes and goes', async () => {
    const topology = withClone(meshOf('1-2 2-3 2-4 4-5'), at(4), at(3));
    const { mesh, nms, run } = await watchMesh(topology, detecting(topology), { off: [4] });
    mesh.start(at(4));
    await run(100 * SECOND);
    expect(await nms.alerts()).toMatchObject([{ kind: 'duplicate-address', state: 'open' }]);
  });

  it("names a known router that is given another's address, and takes in its silence", async () => {
    const topology = meshOf('1-2 1-3 3-4');
    const { mesh, run, told } = await watchMesh(topology, detecting(topology));
    mesh.agent(at(4)).configure({ originators: [at(2)] });
    await run(80 * SECOND);
    expect(await told()).toEqual([
      expect.stringMatching(/^open: roof-2 \(next to roof-1\) and roof-4 \(next to roof-3\) both use 10\.0\.0\.2\./),
    ]);
  });
});

it('makes one alert of the many conflicts of two joined meshes, and one for each pair once they are few', () => {
  const { clock, store, alerts } = alertsAlone();
  const id = store.routers.add(at(1), clock.wallTime());
  const tell = (pairs: number) => {
    const holders = Array.from({ length: pairs }, (_, n) => n + 2).flatMap((n) =>
      ['east', 'west'].flatMap((side) =>
        [`${at(n)}`, `fd00::${n}`].map((address) => ({
          address,
          originator: address,
          identifier: side + n,
          name: `${side}-${n}`,
        })),
      ),
    );
    store.routers.setAnswered(id, clock.wallTime(), 0, null);
    store.troubles.setConflicts(id, { digest: pairs, holders }, clock.wallTime());
    clock.runFor(5 * SECOND);
    return alerts().map(({ summary }) => summary);
  };
  const pair = (n: number) => `east-${n} and west-${n} both use 10.0.0.${n} and fd00::${n}.`;
  expect(tell(6)).toEqual([`${pair(2)} In all, 12 addresses are in conflict, as when two meshes are joined.`]);
  expect(tell(2)).toEqual([pair(3), pair(2)]);
});

describe('messages-refused', () => {
  it('names a router with a wrong key and what it cuts off, in one alert that clears', async () => {
    const { mesh, nms, run, told, ask } = await watchMesh(meshOf('1-2 1-3 2-4 3-4 4-5'), signing(), SLOW);
    const setKey = (seed: number) =>
      (mesh.router(at(4)).extensions[0] as Security).configure(labSecurity('sharedKey', at(4), seed));
    setKey(2);
    await run(150 * SECOND);
    // The one behind it may get its word out before the links go.
    const who = 'roof-2( and roof-3|, roof-3 and roof-5)';
    const fault = 'routing messages from roof-4 that are signed with a wrong key or altered.';
    expect(await told()).toEqual([
      expect.stringMatching(
        `^open: ${who} refuse ${fault} roof-4 and roof-5 are unreachable, probably because of this.$`,
      ),
    ]);
    const [row] = await ask(at(2), 'tables/refusals');
    const { refused } = (mesh.router(at(2)).extensions[0] as Security).state.protections.sharedKey.refusals.get(
      'bad-signature',
    );
    expect(row).toMatchObject({
      protection: 'sharedKey',
      reason: 'bad-signature',
      refused,
      sender: { name: 'roof-4' },
    });
    expect(mesh.clock.wallTime() - Date.parse(row.lastAt)).toBeLessThan(3 * SECOND);

    setKey(1);
    await run(11 * MINUTE);
    expect(await told()).toEqual([expect.stringMatching(`^cleared: ${who} refused ${fault}$`)]);
    expect((await nms.alerts())[0].kind).toBe('messages-refused');
  });

  it('is raised soon for a key that is switched on while the router runs, however slow the polls', async () => {
    const options = { extensionsFor: () => [new Security()] };
    const { mesh, run, told } = await watchMesh(meshOf('1-2'), options, { settings: { pollIntervalMs: 10 * MINUTE } });
    await run(20 * SECOND);
    (mesh.router(at(1)).extensions[0] as Security).configure(labSecurity('sharedKey', at(1)));
    await run(75 * SECOND);
    expect(await told()).toEqual([
      expect.stringMatching(/^open: roof-1 refuses routing messages from roof-2 that are not signed/),
    ]);
  });

  it('keeps two strangers apart, and says nothing of what is only tolerated', async () => {
    const settings = (address: Address) =>
      address === at(4) || address === at(6)
        ? {}
        : {
            ...labSecurity('sharedKey', address, address === at(5) ? 2 : 1),
            acceptUnsigned: address === at(3) ? ['sharedKey' as const] : [],
          };
    const extensionsFor = (address: Address) => [new Security(settings(address))];
    const { run, told, ask } = await watchMesh(meshOf('1-2 2-3 1-4 2-5 3-6'), { extensionsFor });
    await run(20 * SECOND);
    expect((await told()).sort()).toEqual([
      'open: roof-1 refuses routing messages from 10.0.0.4 that are not signed.',
      'open: roof-2 refuses routing messages from 10.0.0.5 that are signed with a wrong key or altered.',
    ]);
    expect((await ask(at(3), 'extensions')).security).toMatchObject({
      protections: [{ protection: 'sharedKey', mode: 'tolerant' }],
    });
    expect(await ask(at(3), 'tables/keys')).toEqual([
      { kind: 'shared', name: '', signs: true, uses: expect.any(Number) },
    ]);
  });
});

it('polls a quiet router with both extensions by one request and one reply', async () => {
  const topology = meshOf('1-2');
  const extensionsFor = (address: Address) => [...signing().extensionsFor(address), labDetection(topology, address)];
  const { mesh, nms, run } = await watchMesh(
    topology,
    { extensionsFor },
    { settings: { pollIntervalMs: 10 * SECOND, calmPollIntervalMs: 10 * SECOND } },
  );
  await run(MINUTE);
  const sent = () => [1, 2].map((n) => mesh.medium.traffic(at(n)).unicast.packets);
  const before = sent();
  await run(MINUTE);
  expect(sent().map((count, n) => count - before[n])).toEqual([6, 6]);
  expect(await nms.alerts()).toEqual([]);
});

it("shows the demo's gateways: routes by source, and imported ones", async () => {
  const scenario = demoScenario('gateways', meshOf('1-2 1-3 1-4'));
  const [home, near, , far] = scenario.topology.nodes.map(({ address }) => address);
  const { mesh, run, ask } = await watchMesh(
    scenario.topology,
    { ...scenario, home },
    { settings: { meshPrefixes: [near, far] } },
  );
  scenario.play(mesh);
  await run(10 * SECOND);
  expect(await ask(near, 'extensions')).toMatchObject({
    security: null,
    duplicateAddresses: null,
    sourceSpecific: { incapableRouters: 0 },
    routeExchange: { announced: 40, overLimit: 0 },
  });
  expect(await ask(near, 'tables/source-routes')).toMatchObject([
    { source: '2001:db8:1::/48', destination: '::/0', state: 'local', nextHop: null },
    { source: '2001:db8:2::/48', gateway: { name: 'roof-4' }, state: 'routed', nextHop: { name: 'roof-1' } },
  ]);
  expect(await ask(near, 'tables/imports')).toContainEqual({
    network: 'fd10:1::/48',
    state: 'announced',
    protocol: 12,
    table: 254,
  });
});
