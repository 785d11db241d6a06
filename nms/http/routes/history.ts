import { Type } from 'typebox';
import { eventsOf } from '../../reports/events.ts';
import { historyOf } from '../../reports/history.ts';
import { HOUR_MS } from '../../store/history/tiers.ts';
import {
  EVENT_KINDS,
  EventsQuery,
  History,
  HistoryQuery,
  HistorySample,
  RouterEvent,
  type RouterEventKind,
  RouterParams,
} from '../api.ts';
import { columnsOf, sendCsv } from '../csv.ts';
import type { App, Services } from '../services.ts';
import { parseRange } from '../time.ts';
import { addMeshReportRoutes } from './mesh-reports.ts';
import { addRouterReportRoutes } from './router-reports.ts';
import { findRouter } from './routers.ts';

const PATH = '/api/v1/routers/:address';
const COMMON = { tags: ['history'], params: RouterParams };
const ROUTINE: readonly RouterEventKind[] = ['hello', 'tc', 'mprs', 'routes'];

export function addHistoryRoutes(app: App, services: Services): void {
  const { store, clock } = services;

  const history = {
    ...COMMON,
    summary: "A router's counters over time",
    querystring: HistoryQuery,
    response: { 200: History },
  };
  app.get(`${PATH}/history`, { schema: history }, async ({ params, query }, reply) => {
    const { id, address } = findRouter(services, params.address);
    const range = parseRange(query, clock.wallTime(), HOUR_MS);
    const report = historyOf(store.history.samples(id, range.fromMs, range.toMs), range, query.points ?? 360);
    return query.format === 'csv'
      ? sendCsv(reply, `history-${address}`, columnsOf(HistorySample), report.samples)
      : report;
  });

  const events = {
    ...COMMON,
    summary: "A router's events",
    querystring: EventsQuery,
    response: { 200: Type.Array(RouterEvent) },
  };
  app.get(`${PATH}/events`, { schema: events }, async ({ params, query }, reply) => {
    const { id, address } = findRouter(services, params.address);
    const { kind = 'neighbor-state', limit = 10_000 } = query;
    const kinds = EVENT_KINDS.filter(
      (each) => each === kind || kind === 'all' || (kind === 'notable' && !ROUTINE.includes(each)),
    );
    const found = eventsOf(store, id, parseRange(query, clock.wallTime(), Infinity), { kinds, limit });
    return query.format === 'csv' ? sendCsv(reply, `events-${address}`, columnsOf(RouterEvent), found) : found;
  });

  addRouterReportRoutes(app, services);
  addMeshReportRoutes(app, services);
}
