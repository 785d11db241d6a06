import { Address } from '../../../core/address.ts';
import { frequencyChangeOf } from '../../reports/frequency.ts';
import { intervalsOf } from '../../reports/intervals.ts';
import { stabilityOf } from '../../reports/stability.ts';
import { DAY_MS } from '../../store/history/tiers.ts';
import {
  FrequencyChange,
  FrequencyChangeQuery,
  Intervals,
  IntervalsQuery,
  RouterParams,
  Stability,
  StabilityQuery,
  Subject,
} from '../api.ts';
import { type Cell, columnsOf, sendCsv } from '../csv.ts';
import type { App, Services } from '../services.ts';
import { parseRange, type TimeRange } from '../time.ts';
import { findRouter } from './routers.ts';

const PATH = '/api/v1/routers/:address/reports';
const COMMON = { tags: ['reports'], params: RouterParams };

export function addRouterReportRoutes(app: App, services: Services): void {
  const { store, clock } = services;
  const rangeOf = (query: { from?: string; to?: string }): TimeRange => parseRange(query, clock.wallTime(), DAY_MS);

  const stability = {
    ...COMMON,
    summary: 'How often one kind of change happens at a router',
    querystring: StabilityQuery,
    response: { 200: Stability },
  };
  app.get(`${PATH}/stability`, { schema: stability }, async ({ params, query }, reply) => {
    const { id, address } = findRouter(services, params.address);
    const { measure, bins = 120 } = query;
    const subject = query.subject ? Address.parse(query.subject) : undefined;
    const report = stabilityOf(store, id, rangeOf(query), { measure, bins, subject });
    if (query.format !== 'csv') return report;
    if (query.table === 'subjects')
      return sendCsv(reply, `${measure}-subjects-${address}`, columnsOf(Subject), report.subjects);
    return sendCsv(reply, `${measure}-${address}`, columnsOf(Stability.properties.bins.items), report.bins);
  });

  const intervals = {
    ...COMMON,
    summary: "Histograms of the intervals between a router's HELLOs and TCs",
    querystring: IntervalsQuery,
    response: { 200: Intervals },
  };
  app.get(`${PATH}/intervals`, { schema: intervals }, async ({ params, query }, reply) => {
    const { id, address } = findRouter(services, params.address);
    const report = intervalsOf(store, id, rangeOf(query), query.barMs ?? 100);
    if (query.format !== 'csv') return report;
    const rows = report.schedules.flatMap(({ bars, ...schedule }) => bars.map((bar) => ({ ...schedule, ...bar })));
    const columns = ['message', 'family', 'ifIndex', 'interface', 'fromMs', 'toMs', 'periodic', 'triggered'] as const;
    return sendCsv(reply, `intervals-${address}`, columns, rows);
  });

  const change = {
    ...COMMON,
    summary: 'When the frequency of a kind of event changed at a router',
    querystring: FrequencyChangeQuery,
    response: { 200: FrequencyChange },
  };
  app.get(`${PATH}/frequency-change`, { schema: change }, async ({ params, query }, reply) => {
    const { id, address } = findRouter(services, params.address);
    const { measure, bins = 48 } = query;
    const report = frequencyChangeOf(store, id, rangeOf(query), { measure, bins });
    if (query.format !== 'csv') return report;
    // A bare 2–3 might be read as a date.
    const classes = report.classes.map((label) => (/^\d/.test(label) ? `slots with ${label}` : label));
    const rows = report.bins.map(
      ({ histogram, ...bin }): Record<string, Cell> => ({
        ...bin,
        ...Object.fromEntries(classes.map((label, position) => [label, histogram?.[position]])),
      }),
    );
    return sendCsv(
      reply,
      `frequency-change-${measure}-${address}`,
      ['from', 'to', 'perMinute', 'distance', 'changed', ...classes],
      rows,
    );
  });
}
