import type { History, HistorySample } from '../http/api.ts';
import { iso, type TimeRange } from '../http/time.ts';
import { joinSamples, type Sample } from '../store/history/history.ts';

/** Joins the samples that end in one of `points` equal parts of the range, but never across a gap. */
export function historyOf(samples: Iterable<Sample>, { fromMs, toMs }: TimeRange, points: number): History {
  const joined = joinSamples(samples, (endMs) => Math.ceil(((endMs - fromMs) * points) / (toMs - fromMs)));
  return { from: iso(fromMs), to: iso(toMs), samples: joined.map(present) };
}

function present({ fromMs, toMs, helloIntervalMs, ...counts }: Sample): HistorySample {
  const known = Object.fromEntries(Object.entries(counts).filter(([, count]) => count !== null));
  return { ...known, from: iso(fromMs), to: iso(toMs), helloIntervalMs } as HistorySample;
}
