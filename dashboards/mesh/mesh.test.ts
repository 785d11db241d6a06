import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../core/random.ts';
import type { Status, Topology } from '../../nms/http/api.ts';
import { healthOf } from './health.ts';
import { buildMesh, type Router } from './mesh.ts';
import { cheapestPath } from './path.ts';
import { searchRouters } from './search.ts';
import { retrace, traceRoute } from './trace.ts';

type Row = [source: number, target: number, there: number, back: number, state?: 'up' | 'down'];

function meshOf(size: number, rows: Row[]) {
  const nodes = Array.from({ length: size }, (_, id) => ({ id: `${id}`, label: `${id}`, properties: { state: 'up' } }));
  const links = rows.map(([source, target, there, back, state = 'up']) => ({
    source: `${source}`,
    target: `${target}`,
    cost: Math.max(there, back),
    properties: { state, sourceToTargetMetric: there, targetToSourceMetric: back, flapScore: 0, flapping: false },
  }));
  return buildMesh({ nodes, links } as Topology);
}

it("judges a link by its cost against the mesh's median, whatever the scale", () => {
  for (const scale of [1, 1024]) {
    const rows = [4, 4, 4, 5, 8].map((cost, index): Row => [index, index + 1, cost * scale, scale]);
    const { links } = meshOf(6, [...rows, [0, 5, 999 * scale, scale, 'down']]);
    expect(links.map(({ condition }) => condition)).toEqual(['good', 'good', 'good', 'fair', 'weak', 'down']);
  }
});

it('judges a measured link by its worse direction, whatever it costs', () => {
  const nodes = ['a', 'b'].map((id) => ({ id, label: id, properties: { state: 'up' } }));
  const links = [
    [1, 0.9],
    [0.89, 1],
    [null, 0.7],
    [1, 0],
  ].map(([sourceToTargetQuality, targetToSourceQuality], index) => ({
    source: 'a',
    target: 'b',
    cost: 100 ** -index,
    properties: { state: 'up', sourceToTargetQuality, targetToSourceQuality },
  }));
  expect(buildMesh({ nodes, links } as Topology).links.map(({ quality }) => quality)).toEqual([
    'good',
    'fair',
    'fair',
    'weak',
  ]);
});

describe('the true path', () => {
  // The cheapest way from 0 to 3 is through 1. The dearer one is through 2.
  const rows: Row[] = [
    [0, 1, 1, 1],
    [1, 3, 1, 1],
    [0, 2, 1, 1],
    [2, 3, 9, 9],
  ];
  const mesh = meshOf(4, rows);
  const [from, , , to] = mesh.routers.values();
  const traceBy = (nextHops: Record<string, string | null>) =>
    traceRoute(mesh, from, to, async ({ address }) => nextHops[address]);

  it.each([
    ["follows the routers' tables, not the metrics", { 0: '2', 2: '3' }, '2 3', 'arrived'],
    ['estimates the hop of a silent router, and never backwards', { 0: '2' }, '2 3?', 'arrived'],
    ['asks again after an estimated hop', { 1: '3' }, '1? 3', 'arrived'],
    ['ends where a router has no route', { 0: '1', 1: null }, '1', 'no-route'],
    ['ends at a loop', { 0: '1', 1: '0' }, '1 0', 'loop'],
  ])('%s', async (_, nextHops, way, expectedEnd) => {
    const { hops, end } = await traceBy(nextHops);
    expect([hops.map((hop) => hop.to.address + (hop.isReported ? '' : '?')).join(' '), end]).toEqual([
      way,
      expectedEnd,
    ]);
  });

  it('carries over to a newer mesh, unless a link is missing there', async () => {
    const trace = await traceBy({ 0: '2', 2: '3' });
    const newer = meshOf(4, rows);
    expect(retrace(newer, trace)?.hops.map(({ link }) => newer.links.indexOf(link))).toEqual([2, 3]);
    expect(retrace(meshOf(4, rows.slice(0, 3)), trace)).toBeUndefined();
  });
});

it('finds paths that cost what Floyd-Warshall gives, with asymmetric metrics and broken links', () => {
  const size = 12;
  const ids = [...Array(size).keys()];
  for (let seed = 0; seed < 20; seed++) {
    const random = seededRandom(seed);
    const metric = () => 1 + randomBelow(random, 20);
    const rows = ids.flatMap((a) =>
      ids
        .filter((b) => a < b && random() < 0.25)
        .map((b): Row => [a, b, metric(), metric(), random() < 0.2 ? 'down' : 'up']),
    );
    const costs = ids.map((a) => ids.map((b) => (a === b ? 0 : Infinity)));
    for (const [a, b, there, back, state] of rows) if (state === 'up') [costs[a][b], costs[b][a]] = [there, back];
    for (const via of ids)
      for (const a of ids) for (const b of ids) costs[a][b] = Math.min(costs[a][b], costs[a][via] + costs[via][b]);

    const routers: Router[] = [...meshOf(size, rows).routers.values()];
    const found = routers.map((a) =>
      routers.map((b) => cheapestPath(a, b)?.reduce((sum, hop) => sum + hop.metric, 0) ?? Infinity),
    );
    expect(found).toEqual(costs);
  }
});

it('searches names and addresses, ignoring case and accents, closest first', () => {
  const routers = [
    { name: 'Altes Café', address: '10.0.0.10' },
    { name: 'cafe-10', address: '10.0.0.1' },
    { name: 'cafe-9', address: 'fd00::9' },
  ];
  const search = (text: string) => searchRouters(routers, text).map(({ name }) => name);
  expect(search(' CAFE')).toEqual(['cafe-9', 'cafe-10', 'Altes Café']);
  expect(search('10.0.0.1')).toEqual(['cafe-10', 'Altes Café']);
  expect(search('FD00:')).toEqual(['cafe-9']);
  expect(search('.*')).toEqual([]);
});

describe('the verdict', () => {
  const well = {
    lastPollAt: '2026-01-01T00:00:00Z',
    stale: false,
    routers: { up: 5, unreachable: 0, unmanaged: 2 },
    links: { up: 6, down: 0 },
    openAlerts: 0,
  } as Status;

  it('names each kind of trouble', () => {
    expect(healthOf(well, 0, true).tone).toBe('good');
    const troubled = { ...well, routers: { ...well.routers, unreachable: 1 }, openAlerts: 3 };
    expect(healthOf(troubled, 2, true)).toMatchObject({
      tone: 'bad',
      detail: '1 router is unreachable and 2 links are flapping.',
    });
  });

  it('is never "well" on old data or none', () => {
    expect(healthOf(well, 0, false).tone).toBe('neutral');
    expect(healthOf({ ...well, stale: true }, 0, true).tone).toBe('neutral');
    expect(healthOf({ ...well, lastPollAt: null }, 0, true).headline).toBe('Looking for routers');
  });
});
