/** What outlasts the single events: how the intervals of each timer were distributed, and which subjects changed. */
import { OctetWriter } from '../../../mibs/report/octets.ts';
import { MEASURES, type Measure } from '../../http/api/reports.ts';
import { type Batch, MESSAGE_MEASURES, SUBJECT_MEASURES, UNKNOWN_INTERVAL } from './batch.ts';
import { joinSections, readLabel, sectionOf, writeLabel } from './sections.ts';
import type { Span } from './tiers.ts';

/** Counts by interval class for a timer. A subject has all its count in class 0. */
export type Counts = Map<number, number>;

/** A router can name any number of subjects. Those beyond the limit count under the empty label. */
const LABELS_PER_MEASURE = 1024;

const FINEST_CLASS_MS = 100;
const CLASSES_PER_DECADE = 90;

/** Classes are 100 ms wide up to 10 s, and from there on an interval keeps its first two digits. */
export function intervalClassOf(intervalMs: number): number {
  let [digits, decade] = [Math.floor(intervalMs / FINEST_CLASS_MS), 0];
  for (; digits >= 100; decade++) digits = Math.floor(digits / 10);
  return digits + decade * CLASSES_PER_DECADE;
}

export function spanOfClass(intervalClass: number): Span {
  const decade = Math.max(0, Math.floor((intervalClass - 10) / CLASSES_PER_DECADE));
  const widthMs = FINEST_CLASS_MS * 10 ** decade;
  const fromMs = (intervalClass - decade * CLASSES_PER_DECADE) * widthMs;
  return { fromMs, toMs: fromMs + widthMs };
}

export class Digest {
  readonly #labels = new Map<Measure, Map<string, Counts>>();

  of(measure: Measure): ReadonlyMap<string, Counts> {
    return this.#labels.get(measure) ?? new Map();
  }

  /** The counts to add to. */
  countsOf(measure: Measure, label: string): Counts {
    let labels = this.#labels.get(measure);
    if (!labels) {
      labels = new Map();
      this.#labels.set(measure, labels);
    }
    let counts = labels.get(label);
    if (!counts) {
      if (labels.size >= LABELS_PER_MEASURE && label !== '') return this.countsOf(measure, '');
      counts = new Map();
      labels.set(label, counts);
    }
    return counts;
  }

  add(other: Digest): void {
    for (const [measure, labels] of other.#labels) {
      for (const [label, counts] of labels) {
        const sum = this.countsOf(measure, label);
        for (const [position, count] of counts) increase(sum, position, count);
      }
    }
  }

  addPacked(blob: Uint8Array, measures: readonly Measure[] = MEASURES): void {
    for (const measure of measures) {
      for (const reader = sectionOf(blob, MEASURES.indexOf(measure)); reader.remaining > 0; ) {
        const sum = this.countsOf(measure, readLabel(reader));
        for (let classes = reader.number(); classes > 0; classes--) increase(sum, reader.number(), reader.number());
      }
    }
  }

  pack(): Buffer {
    return joinSections(
      MEASURES.map((measure) => {
        if (!this.#labels.has(measure)) return undefined;
        const writer = new OctetWriter();
        for (const [label, counts] of this.of(measure)) {
          writeLabel(writer, label);
          writer.number(counts.size);
          for (const [position, count] of counts) {
            writer.number(position);
            writer.number(count);
          }
        }
        return writer;
      }),
    );
  }
}

/** Counts each event in the digest that `digestAt` gives for its time, if it gives one. */
export function digestBatch({ runs }: Batch, digestAt: (timeMs: number) => Digest | undefined): void {
  for (const { measure, label, timesMs, intervalsMs } of runs) {
    const isMessage = MESSAGE_MEASURES.includes(measure);
    if (!isMessage && !SUBJECT_MEASURES.includes(measure)) continue;
    const key = isMessage ? label : (label.split(' ')[0] as string);
    let current: Digest | undefined;
    let counts: Counts | undefined;
    for (let index = 0; index < timesMs.length; index++) {
      const intervalMs = intervalsMs[index] ?? 0;
      if (intervalMs === UNKNOWN_INTERVAL) continue;
      const digest = digestAt(timesMs[index] as number);
      if (digest !== current) [current, counts] = [digest, digest?.countsOf(measure, key)];
      if (counts) increase(counts, intervalClassOf(intervalMs), 1);
    }
  }
}

function increase(counts: Counts, position: number, count: number): void {
  counts.set(position, (counts.get(position) ?? 0) + count);
}
