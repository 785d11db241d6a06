/** What the dashboard asks of the mesh. */
import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { Address } from '../../../core/address.ts';
import type * as api from '../../../nms/http/api.ts';
import { at, meshOf, startLab } from '../../support/lab.ts';
import { describeWith } from '../../support/needs.ts';
import { scriptedPair } from '../scripted.ts';
import { SECOND, TOKEN, watch } from '../support.ts';

const headers = { authorization: `Bearer ${TOKEN}` };

/** A chain whose far end is a gateway. */
async function watchChain() {
  const chain = meshOf('1-2 2-3');
  const attachedNetworks = [Address.parse('0.0.0.0/0')];
  const nodes = chain.nodes.map((node) => (node.address === at(3) ? { ...node, attachedNetworks } : node));
  const lab = startLab({ ...chain, nodes }, { home: at(1) });
  const nms = await watch(lab);
  await nms.run(50 * SECOND);
  return { lab, nms };
}

it("gives a router's tables as it has them now", async () => {
  const { nms } = await watchChain();
  async function table(n: number, name: string) {
    let reply: Awaited<ReturnType<typeof nms.request>> | undefined;
    void nms.request('GET', `/routers/${at(n)}/tables/${name}`).then((answer) => (reply = answer));
    while (!reply) await nms.run(50);
    return reply.json();
  }
  expect(await table(1, 'two-hop')).toMatchObject([{ twoHop: { name: 'roof-3' }, via: { router: '10.0.0.2' } }]);
  expect(await table(1, 'mprs')).toMatchObject([{ neighbor: { name: 'roof-2' }, routingMpr: true, selector: false }]);
  expect(await table(1, 'routes')).toHaveLength(3);
  expect(await table(1, 'routes?destination=10.0.0.3')).toMatchObject([{ nextHop: { name: 'roof-2' }, hops: 2 }]);
  expect(await table(1, 'routes?destination=10.0.0.9')).toEqual([]);
  for (const n of [1, 3])
    expect(await table(n, 'networks')).toMatchObject([{ network: '0.0.0.0/0', gateway: { name: 'roof-3' } }]);
  const [radio] = await table(2, 'traffic');
  expect([radio.name, radio.hellosSent > 20, radio.helloOctetsSent > 400]).toEqual(['wlan0', true, true]);
});

it('draws roles and qualities, a branch that is cut off, and the mesh as it was', async () => {
  const { lab, nms } = await watchChain();
  const now = () => new Date(lab.clock.wallTime()).toISOString();
  const graph = (query = '') => nms.get<api.Topology>(`/topology?links=all${query}`);
  const sketch = ({ nodes, links }: api.Topology) => [
    ...nodes.map(({ properties: { state, cutOff } }) => (cutOff ? 'cut off' : state)),
    ...links.map(({ properties }) => properties.state),
  ];
  const { nodes, links } = await graph();
  expect(nodes.map(({ properties: { mpr, gateway } }) => [mpr, gateway])).toEqual([
    [undefined, undefined],
    [true, undefined],
    [undefined, true],
  ]);
  expect(links[0]?.properties).toMatchObject({ sourceIsMpr: false, targetIsMpr: true });
  expect(links[0]?.properties.sourceToTargetQuality).toBeGreaterThan(0.5);
  expect(links[0]?.properties.targetToSourceQuality).toBeGreaterThan(0.5);

  const before = now();
  lab.mesh.setLink(at(2), at(3), 'down');
  await nms.run(70 * SECOND);
  const during = now();
  const broken = sketch(await graph());
  expect(broken).toEqual(['up', 'up', 'cut off', 'up', 'down']);
  lab.mesh.setLink(at(2), at(3), 'up');
  await nms.run(30 * SECOND);
  expect(sketch(await graph(`&at=${during}`))).toEqual(broken);
  expect((await graph(`&at=${during}`)).links[1]?.properties.flapScore).toBeGreaterThan(900);
  for (const time of [before, now()]) expect(sketch(await graph(`&at=${time}`))).toEqual(Array(5).fill('up'));
  expect(sketch(await graph('&at=2020-01-01'))).toEqual([]);
});

it('sends an event when anything is stored, and says whether the mesh has changed', async () => {
  const { near, ...world } = scriptedPair();
  const nms = await watch(world);
  await nms.run(2 * SECOND);
  const reply = await nms.app.inject({ url: '/api/v1/live', headers, payloadAsStream: true });
  const updates: api.LiveUpdate[] = [];
  reply.stream().on('data', (chunk) => {
    for (const [, data] of `${chunk}`.matchAll(/^data: (.*)$/gm)) updates.push(JSON.parse(data as string));
  });
  const distinct = (key: 'revision' | 'meshRevision') => new Set(updates.map((update) => update[key])).size;
  await nms.run(10 * SECOND);
  expect([reply.headers['content-type'], distinct('revision') > 2, distinct('meshRevision')]).toEqual([
    'text/event-stream',
    true,
    1,
  ]);
  near.sees('10.0.0.2', 'down');
  await nms.run(7 * SECOND);
  expect([distinct('meshRevision'), updates.at(-1)?.status.links]).toEqual([2, { up: 0, down: 1 }]);
});

describeWith({ programs: ['promtool'] }, '/metrics', () => {
  it('passes promtool', async () => {
    const nms = await watch(scriptedPair());
    await nms.run(10 * SECOND);
    const { body } = await nms.app.inject({ url: '/metrics', headers });
    expect(body).toContain('meshwarden_routers{state="up"} 2');
    const { status, stdout, stderr } = spawnSync('promtool', ['check', 'metrics'], { input: body });
    expect([status, `${stdout}${stderr}`]).toEqual([0, '']);
  });
});
