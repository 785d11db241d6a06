import type { Static, TSchema } from 'typebox';
import { parameterChangesOf } from '../../reports/events.ts';
import {
  type AvailabilityOptions,
  flappingRegions,
  linksAvailability,
  routersAvailability,
  singlePoints,
} from '../../reports/mesh.ts';
import { rankingOf } from '../../reports/stability.ts';
import { DAY_MS } from '../../store/history/tiers.ts';
import * as api from '../api.ts';
import { type Cell, columnsOf, sendCsv } from '../csv.ts';
import type { App, Services } from '../services.ts';
import { parseRange, type TimeRange } from '../time.ts';
import { findRouter } from './routers.ts';

const PATH = '/api/v1/reports';
const FIGURES = ['availability', 'observedMs', 'downMs', 'outages'];
const ENDS = ['a', 'aName', 'b', 'bName'];

interface Definition<Query, Report> {
  readonly schema: { summary: string; tags: string[]; querystring: Query; response: { 200: Report } };
}

function route<Query extends TSchema, Report extends TSchema>(
  summary: string,
  querystring: Query,
  report: Report,
): Definition<Query, Report> {
  return { schema: { summary, tags: ['reports'], querystring, response: { 200: report } } };
}

export function addMeshReportRoutes(app: App, services: Services): void {
  const { store, clock, settings } = services;
  const rangeOf = (query: { from?: string; to?: string }): TimeRange => parseRange(query, clock.wallTime(), DAY_MS);
  const idOf = (address: string | undefined): number | undefined =>
    address ? findRouter(services, address).id : undefined;
  const optionsOf = (query: Static<typeof api.AvailabilityQuery>): AvailabilityOptions => ({
    routerId: idOf(query.router),
    sort: query.sort ?? 'availability',
    limit: query.limit ?? Infinity,
  });

  const ranking = route('The routers, ranked by one kind of change', api.RankingQuery, api.Ranking);
  app.get(`${PATH}/ranking`, ranking, async ({ query }, reply) => {
    const { measure, sort = 'count', limit = query.format === 'csv' ? Infinity : 20 } = query;
    const report = rankingOf(store, rangeOf(query), { measure, sort, limit });
    if (query.format !== 'csv') return report;
    const rows = report.routers.map((row) => ({
      ...row,
      worst: row.worst?.address,
      worstName: row.worst?.name,
      worstCount: row.worst?.count,
    }));
    return sendCsv(
      reply,
      `ranking-${measure}`,
      [...columnsOf(api.Ranking.properties.routers.items), 'worstName', 'worstCount'],
      rows,
    );
  });

  const links = route('The availability of each link', api.AvailabilityQuery, api.LinksAvailability);
  app.get(`${PATH}/availability/links`, links, async ({ query }, reply) => {
    const report = linksAvailability(services, rangeOf(query), optionsOf(query));
    return query.format === 'csv'
      ? sendCsv(reply, 'links', [...ENDS, ...FIGURES], report.links.map(rowOfLink))
      : report;
  });

  const routers = route('The availability of each router', api.AvailabilityQuery, api.RoutersAvailability);
  app.get(`${PATH}/availability/routers`, routers, async ({ query }, reply) => {
    const report = routersAvailability(services, rangeOf(query), optionsOf(query));
    return query.format === 'csv' ? sendCsv(reply, 'routers', ['address', 'name', ...FIGURES], report.routers) : report;
  });

  const regions = route('Regions of the mesh where flapping clusters', api.RegionsQuery, api.Regions);
  app.get(`${PATH}/regions`, regions, async ({ query }, reply) => {
    const report = flappingRegions(services, rangeOf(query), query.minOutages);
    if (query.format !== 'csv') return report;
    const rows = report.regions.flatMap(({ center, links: flapping }, index) =>
      flapping.map((link) => ({ region: index + 1, center: center.name, ...rowOfLink(link) })),
    );
    return sendCsv(reply, 'regions', ['region', 'center', ...ENDS, ...FIGURES], rows);
  });

  const points = route('Single points of failure', api.SinglePointsQuery, api.SinglePoints);
  app.get(`${PATH}/single-points`, points, async ({ query }, reply) => {
    const seedIds = settings.seeds.flatMap((seed) => store.routers.idOf(seed) ?? []);
    const report = singlePoints(services, rangeOf(query), seedIds, query.limit ?? Infinity);
    if (query.format !== 'csv') return report;
    const rows = report.points.map(({ routers: [a, b], ...point }) => rowOfLink({ a, b, ...point }));
    return sendCsv(reply, 'single-points', ['kind', ...ENDS, 'cutOffCount', 'cutOff', ...FIGURES], rows);
  });

  const changes = route(
    'The changes of parameters that routers recorded',
    api.ParameterChangesQuery,
    api.ParameterChanges,
  );
  app.get(`${PATH}/parameter-changes`, changes, async ({ query }, reply) => {
    const report = parameterChangesOf(store, idOf(query.router), rangeOf(query), query.limit ?? 1000);
    if (query.format !== 'csv') return report;
    return sendCsv(
      reply,
      'parameter-changes',
      columnsOf(api.ParameterChanges.properties.changes.items),
      report.changes,
    );
  });
}

function rowOfLink({
  a,
  b,
  ...rest
}: api.Availability & { a?: api.NamedRouter; b?: api.NamedRouter }): Record<string, Cell> {
  return { a: a?.address, aName: a?.name, b: b?.address, bName: b?.name, ...rest };
}
