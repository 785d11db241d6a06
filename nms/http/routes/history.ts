import { Type } from 'typebox';
import { historyOf } from '../../reports/history.ts';
import { EventsQuery, History, HistoryQuery, RouterEvent, RouterParams } from '../api.ts';
import type { App, Services } from '../services.ts';
import { iso, parseRange } from '../time.ts';
import { findRouter } from './routers.ts';

const HOUR_MS = 3_600_000;
const PATH = '/api/v1/routers/:address';

export function addHistoryRoutes(app: App, services: Services): void {
  const { store, clock } = services;
  const params = RouterParams;

  const history = { params, querystring: HistoryQuery, response: { 200: History } };
  app.get(`${PATH}/history`, { schema: history }, async (request) => {
    const { id } = findRouter(services, request.params.address);
    const range = parseRange(request.query, clock.wallTime(), HOUR_MS);
    return historyOf(store.history.samples(id, range.fromMs, range.toMs), range, request.query.points ?? 360);
  });

  const events = { params, querystring: EventsQuery, response: { 200: Type.Array(RouterEvent) } };
  app.get(`${PATH}/events`, { schema: events }, async (request) => {
    const { id } = findRouter(services, request.params.address);
    const { fromMs, toMs } = parseRange(request.query, clock.wallTime(), Infinity);
    const found = store.history.events(id, fromMs, toMs, request.query.limit ?? 10_000);
    return found.map(({ atMs, neighbor, state }) => ({
      at: iso(atMs),
      kind: 'neighbor-state' as const,
      neighbor,
      state,
    }));
  });
}
