import type { History, HistorySample } from '../http/api.ts';
import { iso, type TimeRange } from '../http/time.ts';
import { COUNT_NAMES, type Sample } from '../store/history/history.ts';

/** Joins the samples that end in one of `points` equal parts of the range, but never across a gap. */
export function historyOf(samples: Iterable<Sample>, { fromMs, toMs }: TimeRange, points: number): History {
  const partOf = (sample: Sample): number => Math.ceil(((sample.toMs - fromMs) * points) / (toMs - fromMs));
  const joined: Sample[] = [];
  for (const sample of samples) {
    const last = joined.at(-1);
    if (last?.toMs === sample.fromMs && partOf(last) === partOf(sample)) joined[joined.length - 1] = join(last, sample);
    else joined.push(sample);
  }
  return { from: iso(fromMs), to: iso(toMs), samples: joined.map(present) };
}

function join(first: Sample, second: Sample): Sample {
  const sum: Record<keyof Sample, number | null> = { ...second, fromMs: first.fromMs };
  for (const name of COUNT_NAMES) {
    const [a, b] = [first[name], second[name]];
    sum[name] = a === null || b === null ? null : a + b;
  }
  return sum as Sample;
}

function present({ fromMs, toMs, helloIntervalMs, ...counts }: Sample): HistorySample {
  const known = Object.fromEntries(Object.entries(counts).filter(([, count]) => count !== null));
  return { ...known, from: iso(fromMs), to: iso(toMs), helloIntervalMs } as HistorySample;
}
