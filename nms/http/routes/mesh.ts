import { linkDetailOf, statusOf } from '../../inventory/present.ts';
import { Topologies } from '../../inventory/topology.ts';
import { LinkDetail, LinkParams, LinkQuery, Status, Topology, TopologyQuery } from '../api.ts';
import { sendJsonPieces } from '../compress.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';
import { parseRange, parseTime } from '../time.ts';
import { addInventoryRoutes } from './inventory.ts';
import { addLiveRoute } from './live.ts';
import { findRouter } from './routers.ts';
import { addTableRoutes } from './tables.ts';

const DAY_MS = 86_400_000;
const tags = ['mesh'];

export function addMeshRoutes(app: App, services: Services): void {
  const { store, clock } = services;
  const status = { summary: 'Say how the mesh is, and how fresh the data', tags, response: { 200: Status } };
  app.get('/api/v1/status', { schema: status }, async () => statusOf(services, services.lab !== undefined));

  const graph = {
    summary: 'Give the mesh as a NetJSON NetworkGraph',
    tags,
    querystring: TopologyQuery,
    response: { 200: Topology },
  };
  const topologies = new Topologies(services);
  app.get('/api/v1/topology', { schema: graph }, async (request, reply) => {
    const { links = 'up', at } = request.query;
    const json = at ? topologies.at(parseTime('at', at), links) : topologies.now(links);
    return sendJsonPieces(request, reply, json);
  });

  const detail = {
    summary: 'Describe a link and its outages',
    tags,
    params: LinkParams,
    querystring: LinkQuery,
    response: { 200: LinkDetail },
  };
  app.get('/api/v1/links/:source/:target', { schema: detail }, async ({ params, query }) => {
    const [source, target] = [findRouter(services, params.source), findRouter(services, params.target)];
    const link = store.links.between(source.id, target.id);
    if (!link) throw new HttpError(404, `No link is known between ${source.name} and ${target.name}.`);
    return linkDetailOf(services, link, [source, target], parseRange(query, clock.wallTime(), DAY_MS));
  });

  addLiveRoute(app, services);
  addInventoryRoutes(app, services);
  addTableRoutes(app, services);
}
