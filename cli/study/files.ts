/** What a study writes. No file holds a date or a time of the real world, so the same seeds give the same bytes. */
import type { Tally } from '../../lab/study/manager.ts';
import { sampleMessages } from '../../lab/study/sizes.ts';
import { VARIANTS } from '../../lab/study/variants.ts';
import { type Cell, csvOf } from '../../nms/http/csv.ts';
import { across, COLLECTION, collection, type Measure, POLLING, polling } from './measures.ts';
import { pageOf } from './page.ts';
import type { Plan, Run } from './results.ts';

type Row = Readonly<Record<string, Cell>>;

export const FILES: Readonly<Record<string, (plan: Plan, runs: readonly Run[]) => string>> = {
  'polling.csv': (_, runs) => csv(runs.flatMap(pollingRows)),
  'nms.csv': (_, runs) => csvOf(NMS_COLUMNS, runs.flatMap(nmsRows).map(rounded)),
  'summary.csv': (plan, runs) => csv(summaryRows(plan, runs)),
  'sizes.csv': () => csv(sizeRows()),
  'index.html': pageOf,
};

/** Spelled out, since a study without the NMS has no row to take them from. */
const NMS_COLUMNS = [
  ...['speed', 'routers', 'seed', 'phase', 'withInforms', 'fromMs', 'toMs', 'olsrOctets'],
  ...['records', 'tables', 'informs', 'engines', 'refresh', 'octets', 'percentOfOlsr'],
];

function csv(rows: readonly Row[]): string {
  return csvOf([...new Set(rows.flatMap(Object.keys))], rows.map(rounded));
}

function rounded(row: Row): Row {
  const round = (cell: Cell): Cell =>
    typeof cell === 'number' ? (Number.isFinite(cell) ? Number(cell.toFixed(3)) : undefined) : cell;
  return Object.fromEntries(Object.entries(row).map(([column, cell]) => [column, round(cell)]));
}

function pollingRows(run: Run): Row[] {
  const { speed, routers, seed, olsrOctets } = run;
  return VARIANTS.map(({ id }) => {
    const tally = run.tallies[id] as Tally;
    const { requests, answered } = tally;
    const figures = Object.entries(POLLING).map(([name, figure]) => [name, figure(tally, run)]);
    return { speed, routers, seed, variant: id, requests, answered, olsrOctets, ...Object.fromEntries(figures) };
  });
}

function nmsRows({ speed, routers, seed, phases }: Run): Row[] {
  return phases.map((own) => {
    const { informs: withInforms, airtime, refreshOctets: refresh, ...rest } = own;
    const figures = Object.entries(COLLECTION).map(([name, figure]) => [name, figure(own)]);
    return { speed, routers, seed, withInforms, ...rest, ...airtime, refresh, ...Object.fromEntries(figures) };
  });
}

function summaryRows(plan: Plan, runs: readonly Run[]): Row[] {
  const measures: [subject: string, name: string, measure: Measure][] = [['olsr', 'octets', (run) => run.olsrOctets]];
  for (const { id } of VARIANTS) {
    for (const name of Object.keys(POLLING)) measures.push([id, name, polling(id, name as keyof typeof POLLING)]);
  }
  for (const phase of ['discovery', 'steady'] as const) {
    for (const informs of [true, false]) {
      const subject = `nms-${phase}-${informs ? 'with' : 'without'}-informs`;
      for (const [name, figure] of Object.entries(COLLECTION)) {
        measures.push([subject, name, collection(phase, informs, figure)]);
      }
    }
  }
  return plan.speeds.flatMap((speed) =>
    plan.routers.flatMap((routers) =>
      measures.flatMap(([subject, name, measure]) => {
        const found = across(runs, speed, routers, measure);
        if (!found) return [];
        return { speed, routers, subject, measure: name, seeds: found.count, mean: found.mean, margin95: found.margin };
      }),
    ),
  );
}

function sizeRows(): Row[] {
  return sampleMessages().map(({ variant, request, response, discoveryOctets, thesis, differences }) => ({
    variant: variant.id,
    request: request.length,
    response: response.length,
    discovery: discoveryOctets,
    thesisRequest: thesis?.messageOctets,
    ...differences,
  }));
}
