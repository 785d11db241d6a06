import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { countOf, formatNumber } from '../format.ts';
import { usePalette } from '../shell/theme.ts';
import { Notice } from '../ui/surfaces.tsx';
import type { ChartSpec, TimeChartHandle } from './chart.ts';

/** `children` say how to read it. */
export function TimeChart({
  title,
  spec,
  children,
}: {
  title: string;
  spec: ChartSpec;
  children: string;
}): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<TimeChartHandle | undefined>(undefined);
  const [library, setLibrary] = useState<typeof import('./chart.ts') | 'failed'>();
  const palette = usePalette();
  useEffect(() => void import('./chart.ts').then(setLibrary, () => setLibrary('failed')), []);
  useEffect(() => {
    if (typeof library !== 'object') return;
    chart.current = library.createChart(canvas.current as HTMLCanvasElement, palette, spec);
    return () => chart.current?.destroy();
  }, [library, palette]);
  useEffect(() => chart.current?.update(spec), [spec]);

  if (library === 'failed') return <Notice tone="bad">The chart could not be loaded. Reload the page.</Notice>;
  return (
    <figure class="chart">
      <figcaption>
        <h3>{title}</h3>
        <div class="legend">
          <ul>
            {spec.series.map(({ label }, index) => (
              <li key={label}>
                <span class={index === 0 ? 'swatch' : 'swatch hatched'} /> {label}
              </li>
            ))}
          </ul>
        </div>
        <p class="detail">{children}</p>
      </figcaption>
      <div class="chart-canvas">
        <canvas ref={canvas} role="img" aria-label={`${title}. ${describe(spec)}`} />
      </div>
    </figure>
  );
}

function describe({ series, gaps, marks }: ChartSpec): string {
  const ranges = series.map(({ label, steps }) => {
    const values = steps.flatMap(({ y }) => y ?? []);
    const [low, high, last] = [Math.min(...values), Math.max(...values), values.at(-1) ?? 0].map(formatNumber);
    return `${label}: from ${low} to ${high}, last ${last}.`;
  });
  return [...ranges, `${countOf(gaps.length, 'gap')} in the data.`, ...marks.map(({ text }) => `${text}.`)].join(' ');
}
