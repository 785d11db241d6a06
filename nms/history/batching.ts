/** Turns what a poll found into a batch: from the router's own log if it has one, and otherwise from its counters. */
import type { EventKind, HelloEvent, TcEvent } from '../../mibs/report/events.ts';
import type { EventLog, TimedEvent } from '../collect/observation.ts';
import type { Measure } from '../http/api.ts';
import { type Batch, bitOf, type KnownSpan, type Run, UNKNOWN_INTERVAL } from '../store/history/batch.ts';
import type { LastMessages } from '../store/history/batches.ts';
import type { CountName, EventRecord, Sample } from '../store/history/history.ts';
import { DAY_MS, type Span } from '../store/history/tiers.ts';

const MEASURES_OF_KIND: Readonly<Partial<Record<EventKind, readonly Measure[]>>> = {
  hello: ['periodic-hellos', 'triggered-hellos'],
  tc: ['periodic-tcs', 'triggered-tcs'],
  neighbor: ['neighbor-changes', 'neighbor-status'],
  neighborLink: ['neighbor-link'],
  twoHop: ['two-hop-status'],
  twoHopVia: ['two-hop-via'],
  mprs: ['mpr-recalculations'],
  routes: ['route-recalculations'],
};

const COUNTER_OF: Readonly<Partial<Record<Measure, CountName>>> = {
  'periodic-hellos': 'periodicHellos',
  'triggered-hellos': 'triggeredHellos',
  'periodic-tcs': 'periodicTcs',
  'triggered-tcs': 'triggeredTcs',
  'neighbor-changes': 'neighborChanges',
  'route-recalculations': 'routeRecalculations',
  'mpr-recalculations': 'mprRecalculations',
};

/** One poll that claims more than this has met a wall clock that jumped. The rest of its time stays a gap. */
const LONGEST_SPAN_MS = 62 * DAY_MS;

class Runs {
  readonly all: Run[] = [];
  readonly #byMeasure = new Map<Measure, Map<string, Run>>();

  add(measure: Measure, label: string, atMs: number, intervalMs?: number): void {
    let byLabel = this.#byMeasure.get(measure);
    if (!byLabel) {
      byLabel = new Map();
      this.#byMeasure.set(measure, byLabel);
    }
    let run = byLabel.get(label);
    if (!run) {
      run = { measure, label, timesMs: [], intervalsMs: [] };
      byLabel.set(label, run);
      this.all.push(run);
    }
    run.timesMs.push(Math.max(atMs, run.timesMs.at(-1) ?? atMs));
    if (intervalMs !== undefined) run.intervalsMs.push(intervalMs);
  }
}

/** Makes each timer's names once, since a Map has to hash a string that is new. */
function timerNames(): (event: HelloEvent | TcEvent) => { readonly label: string; readonly timer: string } {
  const known = new Map<number, { label: string; timer: string }>();
  return (event) => {
    const key = 2 * (event.kind === 'hello' ? event.ifIndex + 1 : 0) + Number(event.family === 'ipv6');
    let names = known.get(key);
    if (!names) {
      const label = event.kind === 'hello' ? `${event.family} ${event.ifIndex}` : event.family;
      names = { label, timer: `${event.kind} ${label}` };
      known.set(key, names);
    }
    return names;
  };
}

/** `startedMs` is given if the agent has restarted since the log before. */
export function batchOfLog(
  log: EventLog,
  before: LastMessages | undefined,
  startedMs: number | undefined,
): { batch: Batch; last: LastMessages } {
  const breaks: EventLog['gaps'] =
    startedMs === undefined ? log.gaps : [...log.gaps, { fromMs: startedMs, toMs: startedMs }];
  const isUnbroken = (timer: string, fromMs: number, toMs: number): boolean =>
    fromMs <= toMs &&
    !breaks.some((gap) => (!gap.kind || timer.startsWith(`${gap.kind} `)) && gap.fromMs < toMs && gap.toMs >= fromMs);
  const sentMs = new Map(before && log.fromMs <= before.throughMs ? Object.entries(before.sentMs) : []);
  const runs = new Runs();
  const namesOf = timerNames();
  for (const event of log.events) {
    const atMs = Math.round(event.atMs);
    if (event.kind !== 'hello' && event.kind !== 'tc') {
      addChange(runs, event, atMs);
      continue;
    }
    const { label, timer } = namesOf(event);
    const lastMs = sentMs.get(timer);
    const intervalMs = lastMs !== undefined && isUnbroken(timer, lastMs, atMs) ? atMs - lastMs : UNKNOWN_INTERVAL;
    runs.add(MEASURES_OF_KIND[event.kind]?.[Number(event.triggered)] as Measure, label, atMs, intervalMs);
    sentMs.set(timer, atMs);
  }
  const alive = [...sentMs].filter(
    ([timer, atMs]) => atMs > log.toMs - LONGEST_SPAN_MS && isUnbroken(timer, atMs, Infinity),
  );
  return {
    batch: { known: knownSpansOf(log), runs: runs.all, spreads: [] },
    last: { throughMs: log.toMs, sentMs: Object.fromEntries(alive) },
  };
}

export function batchOfCounters(
  samples: readonly Sample[],
  statusChanges: readonly Pick<EventRecord, 'atMs' | 'neighbor'>[],
): Batch {
  const runs = new Runs();
  for (const { atMs, neighbor } of statusChanges) runs.add('neighbor-status', neighbor, atMs);
  const parts = samples
    .map((sample) => ({ sample, span: bounded(sample) }))
    .filter(({ span }) => span.fromMs < span.toMs)
    .map(({ sample, span }) => {
      const share = Math.min(1, LONGEST_SPAN_MS / (sample.toMs - sample.fromMs));
      const spreads = (Object.entries(COUNTER_OF) as [Measure, CountName][]).flatMap(([measure, name]) =>
        sample[name] === null ? [] : [{ ...span, measure, count: Math.round(sample[name] * share) }],
      );
      return { spreads, known: { ...span, measures: bitsOf(['neighbor-status', ...spreads.map((s) => s.measure)]) } };
    });
  return {
    known: parts.map(({ known }) => known),
    runs: runs.all,
    spreads: parts.flatMap(({ spreads }) => spreads).filter(({ count }) => count > 0),
  };
}

/** reports/events.ts reads these labels back. */
function addChange(runs: Runs, event: TimedEvent, atMs: number): void {
  const add = (measure: Measure, ...words: unknown[]): void => runs.add(measure, words.join(' '), atMs);
  if (event.kind === 'routes') runs.add('route-recalculations', event.family, atMs);
  else if (event.kind === 'mprs') add('mpr-recalculations', event.family);
  else if (event.kind === 'twoHop') add('two-hop-status', event.address, event.via, Number(event.up));
  else if (event.kind === 'twoHopVia') add('two-hop-via', event.address, event.from, event.to);
  else if (event.kind === 'neighborLink') {
    add('neighbor-link', event.neighbor, event.fromIfIndex, event.fromAddress, event.toIfIndex, event.toAddress);
  } else if (event.kind === 'neighbor') {
    add('neighbor-changes');
    if ((event.previous === 'symmetric') !== (event.state === 'symmetric')) add('neighbor-status', event.neighbor);
  }
}

/** Where one subject's records are lost, the count of its kind is not known either. */
function knownSpansOf(log: EventLog): KnownSpan[] {
  const { fromMs, toMs } = bounded(log);
  const gaps = log.gaps.map((gap) => ({ kind: gap.kind, fromMs: Math.floor(gap.fromMs), toMs: Math.ceil(gap.toMs) }));
  const edgesMs = [...new Set([fromMs, toMs, ...gaps.flatMap((gap) => [gap.fromMs, gap.toMs])])]
    .filter((edgeMs) => edgeMs >= fromMs && edgeMs <= toMs)
    .sort((a, b) => a - b);
  return edgesMs
    .slice(1)
    .map((endMs, index) => {
      const missed = gaps
        .filter((gap) => gap.fromMs < endMs && gap.toMs >= endMs)
        .reduce((bits, { kind }) => bits | (kind ? bitsOf(MEASURES_OF_KIND[kind] ?? []) : EVERY_MEASURE), 0);
      return { fromMs: edgesMs[index] as number, toMs: endMs, measures: EVERY_MEASURE & ~missed };
    })
    .filter(({ measures }) => measures !== 0);
}

const EVERY_MEASURE = bitsOf(Object.values(MEASURES_OF_KIND).flat());

function bitsOf(measures: readonly Measure[]): number {
  return measures.reduce((bits, measure) => bits | bitOf(measure), 0);
}

function bounded({ fromMs, toMs }: Span): Span {
  return { fromMs: Math.round(Math.max(fromMs, toMs - LONGEST_SPAN_MS)), toMs: Math.round(toMs) };
}
