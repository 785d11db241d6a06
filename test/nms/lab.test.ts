/** The NMS against real routers and agents, held to the lab's own record of what happened. */
import { describe, expect, it } from 'vitest';
import { Agent } from '../../agent/agent.ts';
import { memoryStore } from '../../agent/state.ts';
import { Address } from '../../core/address.ts';
import { after } from '../../core/clock.ts';
import { seededRandom } from '../../core/random.ts';
import { flap } from '../../lab/scenario.ts';
import { generateTopology } from '../../lab/topology/generate.ts';
import type { HistorySample } from '../../nms/http/api.ts';
import { startLab } from '../support/lab.ts';
import { at, meshOf } from '../support/meshes.ts';
import { scriptedWorld } from './scripted.ts';
import { MINUTE, SECOND, watch } from './support.ts';

/** A triangle at the home router, 1, with a tail behind the bridge 3-4. */
async function watchKite(pollS = 5, seed = 1) {
  const lab = startLab(meshOf('1-2 2-3 3-1 3-4 4-5'), { home: at(1), seed });
  const nms = await watch(lab, { pollIntervalMs: pollS * SECOND });
  await nms.run((10 + pollS) * SECOND);
  expect(Object.values(await nms.states())).toEqual(Array(5).fill('up'));
  const flapAlerts = async () => (await nms.alerts()).filter(({ kind }) => kind === 'neighbor-flapping');
  return { ...lab, nms, flapAlerts };
}

describe('the NMS in the lab', () => {
  it('finds every router and link from one seed, and raises no alert on a calm mesh', async () => {
    const topology = generateTopology({ routers: 15, seed: 3 });
    const nms = await watch(startLab(topology, { calm: true }));
    await nms.run(12 * SECOND);
    const addressOf = new Map(topology.nodes.map(({ id, address }) => [id, `${address}`]));
    const names = (await nms.routers()).map(({ address, name, state }) => `${address} ${name} ${state}`);
    expect(names.sort()).toEqual(topology.nodes.map(({ address, name }) => `${address} ${name} up`).sort());
    expect(await nms.links()).toEqual(
      topology.links.map(({ a, b }) => [addressOf.get(a), addressOf.get(b)].sort().join(' ')).sort(),
    );
    expect(await nms.alerts()).toEqual([]);
  });

  it.each([
    { pollS: 5, a: 2, b: 3 },
    { pollS: 5, a: 3, b: 4 },
    { pollS: 60, a: 3, b: 4 },
  ])('raises one alert for three breaks and none for two: %j', async ({ pollS, a, b }) => {
    const { mesh, nms, flapAlerts } = await watchKite(pollS);
    flap(mesh, at(a), at(b), { downMs: 10 * SECOND, upMs: 8 * SECOND, times: 2 });
    await nms.run((50 + pollS) * SECOND);
    expect(await flapAlerts()).toEqual([]);
    flap(mesh, at(a), at(b), { downMs: 10 * SECOND, upMs: 0, times: 1 });
    await nms.run((30 + pollS) * SECOND);
    const [alert, ...others] = await flapAlerts();
    expect([alert?.names.toSorted(), alert?.flap?.drops, others]).toEqual([[`roof-${a}`, `roof-${b}`], 3, []]);

    const truth = (router: Address) =>
      mesh.log.of('neighbor').filter((entry) => entry.router === router && entry.previous === 'symmetric');
    for (const router of [at(a), at(b)]) {
      const losses = (await nms.events(router)).filter(
        ({ neighbor }, n, all) =>
          all.slice(0, n).findLast((earlier) => earlier.neighbor === neighbor)?.state === 'symmetric',
      );
      expect(losses).toHaveLength(truth(router).length);
    }
  });

  it('calls a branch that is cut off unreachable until it is back, and a reboot nothing', async () => {
    const { mesh, nms } = await watchKite();
    mesh.setLink(at(3), at(4), 'down');
    mesh.reboot(at(2));
    await nms.run(1.5 * MINUTE);
    expect((await nms.alerts()).map(({ kind, names }) => `${kind} ${names}`).sort()).toEqual([
      'unreachable roof-4,roof-5',
    ]);
    expect(await nms.links()).toHaveLength(3);
    mesh.setLink(at(3), at(4), 'up');
    await nms.run(20 * SECOND);
    expect(await nms.alerts('open')).toEqual([]);
    expect(await nms.links()).toHaveLength(5);
  });

  it("slows a router's HELLOs down, and shows it in the history", async () => {
    const { nms } = await watchKite();
    const perMinute = (samples: HistorySample[]) =>
      samples.slice(-12).reduce((sum, { periodicHellos }) => sum + periodicHellos, 0);
    await nms.run(MINUTE);
    expect(perMinute(await nms.samples(at(5)))).toBeGreaterThanOrEqual(29);
    expect((await nms.change([at(5)], 6000)).status).toBe(200);
    expect((await nms.router(at(5))).interfaces).toMatchObject([{ helloIntervalMs: 6000, helloHoldTimeMs: 18_000 }]);
    await nms.run(70 * SECOND);
    const samples = await nms.samples(at(5));
    expect(perMinute(samples)).toBeGreaterThanOrEqual(9);
    expect(perMinute(samples)).toBeLessThanOrEqual(14);
    expect([samples.at(-1)?.helloIntervalMs, await nms.alerts()]).toEqual([6000, []]);
  });
});

/** Two real agents with two radios each. Their originators are on lo; their IPv6 links have link-local addresses. */
function twoRoofs() {
  const world = scriptedWorld();
  const { clock, credentials } = world;
  const working = new Set([1, 2]);
  const agents = [1, 2].map((n) => {
    const originators = [`10.0.0.${n}`, `fd00::${n}`].map(Address.parse);
    const radioAddresses = (index: number) => [`10.0.${index}.${n}`, `fe80::${index}:${n}`].map(Address.parse);
    const agent: Agent = new Agent({
      clock,
      random: seededRandom(n),
      store: memoryStore(),
      transmit({ index, family }, packet) {
        const source = radioAddresses(index)[family === 'ipv4' ? 0 : 1] as Address;
        if (working.has(index)) after(clock, 1, () => agents[2 - n]?.router.receive(index, source, packet));
      },
      config: {
        name: `roof-${n}`,
        originators,
        interfaces: [
          ...[1, 2].map((index) => ({ index, name: `wlan${index}`, addresses: radioAddresses(index), manet: true })),
          { index: 9, name: 'lo', addresses: originators, manet: false },
        ],
      },
      snmp: { sockets: { ipv4: world.attach(originators) }, users: [{ ...credentials, access: 'write' }] },
    });
    return agent;
  });
  return { ...world, working };
}

it('makes one router of a dual-stack agent with two radios, and one loss only when both radios fail', async () => {
  const { working, ...world } = twoRoofs();
  const nms = await watch(world, { meshPrefixes: ['10.0.0.0/16', 'fd00::/64'].map(Address.parse) });
  await nms.run(20 * SECOND);
  expect(await nms.states()).toEqual({ '10.0.0.1': 'up', '10.0.0.2': 'up' });
  expect(await nms.links()).toEqual(['10.0.0.1 10.0.0.2']);

  for (const failing of [[1], [1, 2], [2], [1, 2], [1, 2]]) {
    expect(await nms.alerts()).toEqual([]);
    for (const index of failing) working.delete(index);
    await nms.run(10 * SECOND);
    working.add(1).add(2);
    await nms.run(15 * SECOND);
  }
  expect(await nms.alerts()).toMatchObject([{ routers: ['10.0.0.1', '10.0.0.2'], flap: { drops: 3 } }]);

  expect((await nms.change(['fd00::2'], 3000)).status).toBe(200);
  expect((await nms.router('10.0.2.2')).interfaces).toMatchObject(Array(2).fill({ helloIntervalMs: 3000 }));
});

it('makes one router of a dual-stack neighbor that has no agent, although it tries both families', async () => {
  const world = twoRoofs();
  const send: typeof world.socket.send = (datagram, to) => to.address === world.home && world.socket.send(datagram, to);
  const meshPrefixes = ['10.0.0.0/16', 'fd00::/64'].map(Address.parse);
  const nms = await watch({ ...world, socket: { ...world.socket, send } }, { meshPrefixes });
  await nms.run(20 * SECOND);
  expect(await nms.states()).toEqual({ '10.0.0.1': 'up', '10.0.0.2': 'unmanaged' });
  expect((await nms.router('fd00::2')).address).toBe('10.0.0.2');
});
