import { History, Radio } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useStatus } from '../../data/api.ts';
import { serverNowMs } from '../../data/clock.ts';
import { formatExactTime, formatTime } from '../../format.ts';
import { RangeSelect, useRange } from '../../history/range.tsx';
import { hrefWith, navigate } from '../../shell/navigation.ts';
import { useMoment } from './moment.ts';

const STEPS = 180;
/** The map follows the thumb whenever it rests this long. */
const REST_MS = 120;

export function TimeSlider(): JSX.Element {
  const historyFrom = useStatus().data?.historyFrom;
  const { rangeMs } = useRange();
  const at = useMoment();
  const [dragged, setDragged] = useState<number>();

  const nowMs = serverNowMs();
  const fromMs = Math.max(nowMs - rangeMs, historyFrom ? Date.parse(historyFrom) : 0);
  const stepMs = Math.max(1, nowMs - fromMs) / STEPS;
  const stepOf = (timeMs: number): number => Math.max(0, Math.min(STEPS - 1, Math.round((timeMs - fromMs) / stepMs)));
  const timeOf = (step: number): string | undefined =>
    step < STEPS ? new Date(Math.ceil(fromMs + step * stepMs)).toISOString() : undefined;
  useEffect(() => {
    if (dragged === undefined) return;
    const timer = setTimeout(() => {
      // Going back then leaves the past in one step.
      navigate(hrefWith({ at: timeOf(dragged) }), { replace: at !== undefined });
      setDragged(undefined);
    }, REST_MS);
    return () => clearTimeout(timer);
  }, [dragged]);

  const shown = dragged === undefined ? at : timeOf(dragged);
  const text = shown ? formatExactTime(Date.parse(shown), nowMs) : 'Now';
  return (
    <div class={shown ? 'time-slider past' : 'time-slider'}>
      <RangeSelect />
      <span class="detail wide-only nowrap">{formatTime(fromMs, nowMs)}</span>
      <input
        type="range"
        aria-label="Time shown on the map"
        aria-valuetext={text}
        max={STEPS}
        value={dragged ?? (at ? stepOf(Date.parse(at)) : STEPS)}
        onInput={(event) => setDragged(event.currentTarget.valueAsNumber)}
      />
      <button type="button" class="button" aria-disabled={!shown} onClick={() => navigate(hrefWith({ at: undefined }))}>
        <Radio /> Now
      </button>
      <p class="time-shown" role="status">
        {shown && (
          <>
            <History /> As it was at {text}
          </>
        )}
      </p>
    </div>
  );
}
