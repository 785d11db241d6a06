import type { Sample, Span } from './timeline.ts';

export interface Step {
  readonly x: number;
  readonly y: number | null;
}

/** Each sample as a level stretch. A null breaks the line wherever the samples do not touch. */
export function stepsOf<T extends Span>(samples: readonly T[], measure: (sample: T) => number): Step[] {
  return samples.flatMap((sample, index) => {
    const y = measure(sample);
    const isBeforeGap = (samples[index + 1]?.fromMs ?? sample.toMs) > sample.toMs;
    return [{ x: sample.fromMs, y }, { x: sample.toMs, y }, ...(isBeforeGap ? [{ x: sample.toMs, y: null }] : [])];
  });
}

export function perMinute(count: number, { fromMs, toMs }: Sample): number {
  return (count * 60_000) / Math.max(1, toMs - fromMs);
}

/** Each new HELLO_INTERVAL, at the start of the sample in which it was first seen. */
export function intervalChanges(samples: readonly Sample[]): { atMs: number; intervalMs: number }[] {
  const known = samples.flatMap(({ fromMs, helloIntervalMs }) =>
    helloIntervalMs === null ? [] : [{ atMs: fromMs, intervalMs: helloIntervalMs }],
  );
  return known.filter(({ intervalMs }, index) => index > 0 && intervalMs !== known[index - 1]?.intervalMs);
}

const TICK_STEPS_MS = [0.25, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10_080].map(
  (minutes) => minutes * 60_000,
);

/** At most `limit` round times of the viewer's zone. */
export function ticksOf(fromMs: number, toMs: number, limit: number): { stepMs: number; timesMs: number[] } {
  const stepMs = TICK_STEPS_MS.find((step) => (toMs - fromMs) / step < limit) ?? toMs - fromMs;
  const zoneMs = new Date(toMs).getTimezoneOffset() * 60_000;
  const firstMs = Math.ceil((fromMs - zoneMs) / stepMs) * stepMs + zoneMs;
  return {
    stepMs,
    timesMs: Array.from({ length: Math.floor((toMs - firstMs) / stepMs) + 1 }, (_, index) => firstMs + index * stepMs),
  };
}
