/** What one poll or several tell of a router, packed at about two octets for each event. */
import { type OctetReader, OctetWriter } from '../../../mibs/report/octets.ts';
import { MEASURES, type Measure } from '../../http/api/reports.ts';
import { joinSections, readLabel, sectionOf, writeLabel } from './sections.ts';
import { floorTo, type Span } from './tiers.ts';

/** The events that differ only in their time, oldest first. */
export interface Run {
  readonly measure: Measure;
  /** The rest of the event. It begins with the subject, if the measure has subjects. */
  readonly label: string;
  readonly timesMs: number[];
  /** Only for messages: the time since the one before on the same timer, or UNKNOWN_INTERVAL. */
  readonly intervalsMs: number[];
}

/** A counter's growth. When in the span the events happened is not known. */
export interface Spread extends Span {
  readonly measure: Measure;
  readonly count: number;
}

/** Time that is no gap for the measures whose bits are set. */
export interface KnownSpan extends Span {
  readonly measures: number;
}

export interface Batch {
  readonly known: readonly KnownSpan[];
  readonly runs: readonly Run[];
  readonly spreads: readonly Spread[];
}

export const UNKNOWN_INTERVAL = -1;

export const MESSAGE_MEASURES: readonly Measure[] = [
  'periodic-hellos',
  'triggered-hellos',
  'periodic-tcs',
  'triggered-tcs',
];
export const SUBJECT_MEASURES: readonly Measure[] = [
  'neighbor-status',
  'two-hop-status',
  'neighbor-link',
  'two-hop-via',
];

export function bitOf(measure: Measure): number {
  return 1 << MEASURES.indexOf(measure);
}

/** Undefined if it is empty. */
export function extentOf({ known, runs, spreads }: Batch): Span | undefined {
  const spans = [
    ...known,
    ...spreads,
    ...runs.map(({ timesMs }) => ({ fromMs: timesMs[0] as number, toMs: (timesMs.at(-1) as number) + 1 })),
  ];
  if (spans.length === 0) return undefined;
  return spans.reduce((a, b) => ({ fromMs: Math.min(a.fromMs, b.fromMs), toMs: Math.max(a.toMs, b.toMs) }));
}

/** The part of a spread that lies before `timeMs`. Rounding this, and not each share, keeps every sum whole and exact. */
export function countBefore({ fromMs, toMs, count }: Spread, timeMs: number): number {
  return Math.round(count * Math.min(1, Math.max(0, (timeMs - fromMs) / (toMs - fromMs))));
}

/** Cuts a span at each `originMs + n × stepMs`. */
export function* piecesOf({ fromMs, toMs }: Span, stepMs: number, originMs = 0): Generator<Span> {
  for (let startMs = originMs + floorTo(fromMs - originMs, stepMs); startMs < toMs; startMs += stepMs) {
    const piece = { fromMs: Math.max(fromMs, startMs), toMs: Math.min(toMs, startMs + stepMs) };
    if (piece.fromMs < piece.toMs) yield piece;
  }
}

/** Runs and spans that follow on from one another become one. */
export function joinBatches(batches: readonly Batch[]): Batch {
  const known: KnownSpan[] = [];
  for (const span of batches.flatMap((batch) => batch.known)) {
    const last = known.at(-1);
    if (last?.toMs === span.fromMs && last.measures === span.measures)
      known.splice(-1, 1, { ...last, toMs: span.toMs });
    else known.push(span);
  }
  const runs: Run[] = [];
  const latest = new Map<string, Run>();
  for (const { measure, label, timesMs, intervalsMs } of batches.flatMap((batch) => batch.runs)) {
    let run = latest.get(`${measure} ${label}`);
    if (!run || (run.timesMs.at(-1) as number) > (timesMs[0] as number)) {
      run = { measure, label, timesMs: [], intervalsMs: [] };
      runs.push(run);
      latest.set(`${measure} ${label}`, run);
    }
    for (const timeMs of timesMs) run.timesMs.push(timeMs);
    for (const intervalMs of intervalsMs) run.intervalsMs.push(intervalMs);
  }
  return { known, runs, spreads: batches.flatMap((batch) => batch.spreads) };
}

/** Section 0 has the known spans, and each measure has the section after its position. Times count from `originMs`. */
export function packBatch({ known, runs, spreads }: Batch, originMs: number): Buffer {
  const sections = new Array<OctetWriter | undefined>(1 + MEASURES.length).fill(undefined);
  const writerAt = (position: number): OctetWriter => (sections[position] ??= new OctetWriter());
  const writerOf = (measure: Measure): OctetWriter => writerAt(1 + MEASURES.indexOf(measure));
  for (const span of known) writeSpan(writerAt(0), span.measures, span, originMs);
  // An item begins with twice its count of events, plus one for a spread.
  for (const spread of spreads) writeSpan(writerOf(spread.measure), 2 * spread.count + 1, spread, originMs);
  for (const run of runs) writeRun(writerOf(run.measure), run, originMs);
  return joinSections(sections);
}

export function unpackBatch(blob: Uint8Array, originMs: number, measures: readonly Measure[] = MEASURES): Batch {
  const batch = { known: [] as KnownSpan[], runs: [] as Run[], spreads: [] as Spread[] };
  for (const reader = sectionOf(blob, 0); reader.remaining > 0; ) {
    batch.known.push({ measures: reader.number(), ...readSpan(reader, originMs) });
  }
  for (const measure of measures) {
    for (const reader = sectionOf(blob, 1 + MEASURES.indexOf(measure)); reader.remaining > 0; ) {
      const tag = reader.number();
      if (tag % 2 === 1) batch.spreads.push({ measure, count: (tag - 1) / 2, ...readSpan(reader, originMs) });
      else batch.runs.push(readRun(reader, measure, tag / 2, originMs));
    }
  }
  return batch;
}

function writeSpan(writer: OctetWriter, tag: number, { fromMs, toMs }: Span, originMs: number): void {
  for (const number of [tag, fromMs - originMs, toMs - fromMs]) writer.number(number);
}

function readSpan(reader: OctetReader, originMs: number): Span {
  const fromMs = originMs + reader.number();
  return { fromMs, toMs: fromMs + reader.number() };
}

/** Each event is twice the time since the last, plus one if an interval follows. It seldom does: it is that same time. */
function writeRun(writer: OctetWriter, { label, timesMs, intervalsMs }: Run, originMs: number): void {
  writer.number(2 * timesMs.length);
  writeLabel(writer, label);
  for (let index = 0; index < timesMs.length; index++) {
    const stepMs = (timesMs[index] as number) - (timesMs[index - 1] ?? originMs);
    const intervalMs = intervalsMs[index] ?? stepMs;
    writer.number(2 * stepMs + Number(intervalMs !== stepMs));
    if (intervalMs !== stepMs) writer.number(intervalMs - UNKNOWN_INTERVAL);
  }
}

function readRun(reader: OctetReader, measure: Measure, count: number, originMs: number): Run {
  const run: Run = { measure, label: readLabel(reader), timesMs: [], intervalsMs: [] };
  const hasIntervals = MESSAGE_MEASURES.includes(measure);
  for (let index = 0, timeMs = originMs; index < count; index++) {
    const tag = reader.number();
    const stepMs = Math.floor(tag / 2);
    timeMs += stepMs;
    run.timesMs.push(timeMs);
    if (hasIntervals) run.intervalsMs.push(tag === 2 * stepMs ? stepMs : reader.number() + UNKNOWN_INTERVAL);
  }
  return run;
}
