/** The reports over HTTP, from real agents, held to the lab's own record of what happened. */
import { expect, it } from 'vitest';
import { flap } from '../../../lab/scenario.ts';
import type * as api from '../../../nms/http/api.ts';
import { startLab } from '../../support/lab.ts';
import { at, meshOf } from '../../support/meshes.ts';
import { MINUTE, SECOND, watch } from '../support.ts';

const FLAPS = 4;

it('reports what the lab did, and the same after the roll-up', async () => {
  const lab = startLab(meshOf('1-2 2-3 3-1 3-4 4-5'), { home: at(1) });
  const nms = await watch(lab, { pollIntervalMs: 15 * SECOND });
  const from = `from=${new Date(lab.clock.wallTime()).toISOString()}`;
  await nms.run(3 * MINUTE);
  flap(lab.mesh, at(2), at(3), { downMs: 15 * SECOND, upMs: 20 * SECOND, times: FLAPS });
  flap(lab.mesh, at(3), at(4), { downMs: 12 * SECOND, upMs: 25 * SECOND, times: FLAPS - 1 });
  await nms.run(3 * MINUTE);
  const changed = nms
    .request('POST', '/changes', { routers: [at(1)], set: { helloInterval: 5000 } })
    .then(({ statusCode }) => statusCode);
  lab.mesh.stop(at(5));
  await nms.run(2 * MINUTE);
  lab.mesh.start(at(5));
  await nms.run(2 * MINUTE);

  expect(await changed).toBeLessThan(300);

  const ofRouter = (n: number, report: string) => `/routers/${at(n)}/reports/${report}&${from}`;
  const routes = {
    stability: ofRouter(3, 'stability?measure=neighbor-status&bins=1'),
    intervals: ofRouter(2, 'intervals?barMs=500'),
    change: ofRouter(1, 'frequency-change?measure=hello-intervals&bins=10'),
    ranking: `/reports/ranking?measure=neighbor-changes&${from}`,
    links: `/reports/availability/links?sort=outages&${from}`,
    routers: `/reports/availability/routers?${from}`,
    regions: `/reports/regions?${from}`,
    points: `/reports/single-points?${from}`,
    parameters: `/reports/parameter-changes?${from}`,
    events: `/routers/${at(5)}/events?kind=notable`,
    history: `/routers/${at(5)}/history?${from}`,
  };
  const truth = (n: number) => lab.mesh.log.of('neighbor').filter(({ router }) => router === at(n));

  const { subjects } = await nms.get<api.Stability>(routes.stability);
  const statusChanges = truth(3).filter(({ previous, state }) => [previous, state].includes('symmetric'));
  expect(subjects.map(({ address, count }) => [address, count])).toEqual(
    [2, 4, 1].map((n) => [`${at(n)}`, statusChanges.filter(({ neighbor }) => neighbor === at(n)).length]),
  );
  const ranking = await nms.get<api.Ranking>(routes.ranking);
  expect(ranking.routers[0]).toMatchObject({ name: 'roof-3', count: truth(3).length });

  // As in figure 9.3: HELLO_INTERVAL less the jitter, and triggered ones sooner.
  const [hellos] = (await nms.get<api.Intervals>(routes.intervals)).schedules;
  const fullest = hellos?.bars.toSorted((a, b) => b.periodic - a.periodic)[0];
  expect(fullest).toMatchObject({ fromMs: 1500, toMs: 2000 });
  expect((fullest?.periodic ?? 0) / (hellos?.periodic ?? 1)).toBeGreaterThan(0.95);
  expect(hellos?.triggered).toBeGreaterThanOrEqual(FLAPS);

  const { bins } = await nms.get<api.FrequencyChange>(routes.change);
  expect(bins.flatMap(({ changed }, minute) => (changed ? [minute] : []))).toEqual([6]);
  expect((await nms.get<api.ParameterChanges>(routes.parameters)).changes).toContainEqual(
    expect.objectContaining({
      at: expect.stringContaining('T00:06:0'),
      name: 'roof-1',
      parameter: 'helloInterval',
      previous: 2000,
      value: 5000,
    }),
  );

  const [worst] = (await nms.get<api.LinksAvailability>(routes.links)).links;
  const seen = statusChanges.filter(({ neighbor }) => neighbor === at(2)).slice(1);
  const downMs = seen.reduce((sum, { state, wallTime }) => sum + (state === 'symmetric' ? wallTime : -wallTime), 0);
  expect([[worst?.a.name, worst?.b.name].sort(), worst?.outages]).toEqual([['roof-2', 'roof-3'], FLAPS]);
  expect(Math.abs((worst?.downMs ?? 0) - downMs)).toBeLessThan(FLAPS * 2 * SECOND);

  const [stopped, next] = (await nms.get<api.RoutersAvailability>(routes.routers)).routers;
  expect([stopped?.name, stopped?.outages, next?.availability]).toEqual(['roof-5', 1, 1]);
  expect(Math.abs((stopped?.downMs ?? 0) - 2 * MINUTE)).toBeLessThan(40 * SECOND);
  const off = await nms.get<api.Stability>(ofRouter(5, 'stability?measure=periodic-hellos&bins=10'));
  expect(off.bins.flatMap(({ count }, minute) => (count === null ? [minute] : []))).toEqual([6, 7]);
  expect((await nms.get<api.RouterEvent[]>(routes.events)).filter(({ kind }) => kind === 'restart')).toHaveLength(1);

  expect((await nms.get<api.Regions>(routes.regions)).regions).toMatchObject([
    { center: { name: 'roof-3' }, outages: 2 * FLAPS - 1 },
  ]);
  const { points } = await nms.get<api.SinglePoints>(routes.points);
  expect(points.map(({ routers, cutOffCount }) => `${routers.map(({ name }) => name)} ${cutOffCount}`).sort()).toEqual([
    'roof-1 4',
    'roof-3 2',
    'roof-3,roof-4 2',
    'roof-4 1',
    'roof-4,roof-5 1',
  ]);

  const everything = (suffix: string) =>
    Promise.all(Object.values(routes).map(async (route) => (await nms.request('GET', route + suffix)).body));
  const before = await everything('');
  await nms.upkeep();
  expect(await everything('')).toEqual(before);
  for (const csv of await everything('&format=csv')) {
    expect(csv).toMatch(/^\uFEFF\w+,.*\r\n.+\r\n/);
    expect(csv).not.toMatch(/undefined|null|object|NaN/);
  }

  const statusOf = async (route: string) => (await nms.request('GET', route)).statusCode;
  for (const range of ['from=0001-01-01&to=9999-12-31', 'from=2020-01-01&to=2020-01-01', 'from=2999-01-01']) {
    for (const route of Object.values(routes)) expect(await statusOf(route.replace(from, range)), route).toBe(200);
  }
  expect(await statusOf(ofRouter(1, `stability?measure=periodic-tcs&subject=${at(2)}`))).toBe(400);
  expect(await statusOf('/reports/availability/links?router=10.9.9.9')).toBe(404);
  expect(nms.log.filter((line) => line.includes('"level":50'))).toEqual([]);
});
