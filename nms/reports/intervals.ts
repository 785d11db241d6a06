/** Figure 9.3 of Herberg's thesis. A message's interval is the time since the one before it, of either type. */
import type { Intervals, Measure, Schedule } from '../http/api.ts';
import { MESSAGE_MEASURES } from '../store/history/batch.ts';
import { type Digest, spanOfClass } from '../store/history/digest.ts';
import { ceilTo, floorTo, type Span } from '../store/history/tiers.ts';
import type { Store } from '../store/store.ts';
import { digestOf, presentSpan, widen } from './grid.ts';

export const MEASURES_OF_MESSAGE = {
  hello: { periodic: 'periodic-hellos', triggered: 'triggered-hellos' },
  tc: { periodic: 'periodic-tcs', triggered: 'triggered-tcs' },
} as const satisfies Record<Schedule['message'], Record<string, Measure>>;

export const SENDINGS = ['periodic', 'triggered'] as const;

type Bar = Schedule['bars'][number];

export function intervalsOf(store: Store, routerId: number, range: Span, barMs: number): Intervals {
  const span = widen(store, range);
  const digest = digestOf(store, routerId, MESSAGE_MEASURES, span);
  const interfaces = store.routers.interfacesOf(routerId);
  const schedules = (['hello', 'tc'] as const).flatMap((message) => {
    const labels = SENDINGS.flatMap((sending) => [...digest.of(MEASURES_OF_MESSAGE[message][sending]).keys()]);
    return [...new Set(labels)]
      .filter((label) => label !== '')
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((label): Schedule => {
        const [family, index] = label.split(' ') as [Schedule['family'], string?];
        const ifIndex = index === undefined ? null : Number(index);
        const bars = barsOf(digest, message, label, barMs);
        return {
          message,
          family,
          ifIndex,
          interface: interfaces.find((candidate) => candidate.index === ifIndex)?.name ?? null,
          periodic: bars.reduce((sum, bar) => sum + bar.periodic, 0),
          triggered: bars.reduce((sum, bar) => sum + bar.triggered, 0),
          bars,
        };
      });
  });
  return { ...presentSpan(span), schedules };
}

/** A class that reaches over a bar's edge widens the bar, since it cannot be cut. */
function barsOf(digest: Digest, message: Schedule['message'], label: string, barMs: number): Bar[] {
  const classes = SENDINGS.flatMap((sending) =>
    [...(digest.of(MEASURES_OF_MESSAGE[message][sending]).get(label) ?? [])].map(([intervalClass, count]) => ({
      ...spanOfClass(intervalClass),
      sending,
      count,
    })),
  );
  const bars: Bar[] = [];
  for (const { fromMs, toMs, sending, count } of classes.sort((a, b) => a.fromMs - b.fromMs)) {
    if (fromMs >= (bars.at(-1)?.toMs ?? 0))
      bars.push({ fromMs: floorTo(fromMs, barMs), toMs, periodic: 0, triggered: 0 });
    const bar = bars.at(-1) as Bar;
    bar.toMs = Math.max(bar.toMs, ceilTo(toMs, barMs));
    bar[sending] += count;
  }
  return bars;
}
