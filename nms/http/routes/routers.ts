import { Type } from 'typebox';
import { Address } from '../../../core/address.ts';
import type { Context } from '../../context.ts';
import { historyOf } from '../../reports/history.ts';
import { detailOf, summaryOf } from '../../reports/mesh.ts';
import { iso, parseRange } from '../../reports/time.ts';
import type { RouterRecord } from '../../store/routers.ts';
import {
  EventsQuery,
  History,
  HistoryQuery,
  NeighborEvent,
  RouterDetail,
  RouterParams,
  RouterSummary,
} from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';

const HOUR_MS = 3_600_000;
const PATH = '/api/v1/routers/:address';

/** By any of its addresses, in any spelling. */
export function findRouter({ store }: Context, text: string): RouterRecord {
  const address = Address.parse(text);
  const router = store.routers.byAddress(address);
  if (!router) throw new HttpError(404, `No router is known at ${address}.`);
  return router;
}

export function addRouterRoutes(app: App, services: Services): void {
  const { store, clock, inventory } = services;
  const params = RouterParams;

  app.get('/api/v1/routers', { schema: { response: { 200: Type.Array(RouterSummary) } } }, async () =>
    store.routers.all().map(summaryOf),
  );

  app.get(PATH, { schema: { params, response: { 200: RouterDetail } } }, async (request) =>
    detailOf(services, findRouter(services, request.params.address)),
  );

  app.delete(PATH, { schema: { params } }, async (request, reply) => {
    const { id, name, state } = findRouter(services, request.params.address);
    if (inventory.isSeed(id)) throw new HttpError(409, `${name} is a seed; take it out of the NMS's file first.`);
    const linked = store.sightings.peersOf(id).some((peerId) => store.links.between(id, peerId)?.state === 'up');
    if (state === 'up' || linked) throw new HttpError(409, `${name} is still part of the mesh.`);
    store.transaction(() => inventory.remove(id));
    return reply.code(204).send();
  });

  const history = { params, querystring: HistoryQuery, response: { 200: History } };
  app.get(`${PATH}/history`, { schema: history }, async (request) => {
    const { id } = findRouter(services, request.params.address);
    const range = parseRange(request.query, clock.wallTime(), HOUR_MS);
    return historyOf(store.history.samples(id, range.fromMs, range.toMs), range, request.query.points ?? 360);
  });

  const events = { params, querystring: EventsQuery, response: { 200: Type.Array(NeighborEvent) } };
  app.get(`${PATH}/events`, { schema: events }, async (request) => {
    const { id } = findRouter(services, request.params.address);
    const { fromMs, toMs } = parseRange(request.query, clock.wallTime(), Infinity);
    const found = store.history.events(id, fromMs, toMs, request.query.limit ?? 10_000);
    return found.map(({ atMs, neighbor, state }) => ({ at: iso(atMs), neighbor, state }));
  });
}
