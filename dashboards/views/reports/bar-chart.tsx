import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { countOf } from '../../format.ts';
import { usePalette } from '../../shell/theme.ts';
import type { BarSpec } from './bars.ts';
import { type Bars, drawBars } from './draw-bars.ts';
import { show } from './period.ts';

/** A shorter drag is a tap that slipped. */
const LEAST_DRAG_PX = 12;

interface Props {
  title: string;
  spec: BarSpec;
  /** The picture in words, for those who cannot see it. */
  summary: string;
  heightPx?: number;
}

/** A drag along a time axis zooms the whole report. */
export function BarChart({ title, spec, summary, heightPx = 200 }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const bars = useRef<Bars | undefined>(undefined);
  const palette = usePalette();
  useEffect(() => {
    bars.current = drawBars(canvas.current as HTMLCanvasElement, palette, spec);
    return () => bars.current?.destroy();
  }, [palette]);
  useEffect(() => bars.current?.update(spec), [spec]);
  const { gaps = [], marks = [] } = spec;
  const label = [`${title}.`, summary, gaps.length > 0 && `${countOf(gaps.length, 'gap')} in the data.`];
  const { band, handlers } = useDrag((leftPx, rightPx) => {
    if (bars.current) show({ fromMs: bars.current.timeAt(leftPx), toMs: bars.current.timeAt(rightPx) });
  });
  return (
    <figure class="chart">
      <figcaption>
        <h3>{title}</h3>
        {!spec.isHeatMap && spec.series.length > 1 && <Legend spec={spec} />}
      </figcaption>
      <div
        class={spec.axis === 'time' ? 'chart-canvas zoomable' : 'chart-canvas'}
        style={{ height: `${heightPx}px` }}
        {...(spec.axis === 'time' && handlers)}
      >
        <canvas
          ref={canvas}
          role="img"
          aria-label={[...label, ...marks.map(({ text }) => text && `Marked: ${text}.`)].filter(Boolean).join(' ')}
        />
        {band && <span class="zoom-band" style={{ left: `${band[0]}px`, width: `${band[1] - band[0]}px` }} />}
      </div>
    </figure>
  );
}

function Legend({ spec }: { spec: BarSpec }): JSX.Element {
  return (
    <div class="legend">
      <ul>
        {spec.series.map(({ label, look = 'solid' }) => (
          <li key={label}>
            <span class={`swatch ${look}`} /> {label}
          </li>
        ))}
      </ul>
    </div>
  );
}

type Band = [leftPx: number, rightPx: number];

function useDrag(onEnd: (...band: Band) => void): {
  band?: Band;
  handlers: Record<string, (event: PointerEvent) => void>;
} {
  const startPx = useRef<number | undefined>(undefined);
  const [band, setBand] = useState<Band>();
  const xOf = (event: PointerEvent): number => {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    return Math.min(width, Math.max(0, event.clientX - left));
  };
  const bandTo = (event: PointerEvent): Band | undefined => {
    const [from, to] = [startPx.current ?? NaN, xOf(event)];
    return Math.abs(to - from) >= LEAST_DRAG_PX ? [Math.min(from, to), Math.max(from, to)] : undefined;
  };
  const stop = (): void => {
    startPx.current = undefined;
    setBand(undefined);
  };
  const handlers = {
    onPointerDown: (event: PointerEvent): void => {
      if (event.button !== 0) return;
      startPx.current = xOf(event);
      (event.target as Element).setPointerCapture(event.pointerId);
    },
    onPointerMove: (event: PointerEvent): void => setBand(bandTo(event)),
    onPointerUp: (event: PointerEvent): void => {
      const last = bandTo(event);
      stop();
      if (last) onEnd(...last);
    },
    onPointerCancel: stop,
  };
  return { band, handlers };
}
