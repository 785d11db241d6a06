/** Step charts over time. This module, and Chart.js with it, is loaded when the first one is shown. */
import {
  Chart,
  type ChartConfiguration,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  type Plugin,
  PointElement,
  Tooltip,
} from 'chart.js';
import { color } from 'chart.js/helpers';
import { formatFullTime, formatNumber, formatTick } from '../format.ts';
import type { Palette } from '../shell/theme.ts';
import { drawGaps, drawMarks, hatching, type Mark } from './annotations.ts';
import { type Step, ticksOf } from './series.ts';
import type { Span } from './timeline.ts';

Chart.register(Filler, LinearScale, LineController, LineElement, PointElement, Tooltip);

export interface Series {
  readonly label: string;
  readonly steps: readonly Step[];
}

/** Two series, the second stacked on the first and hatched. */
export interface ChartSpec extends Span {
  readonly series: readonly [Series, Series];
  readonly gaps: readonly Span[];
  readonly marks: readonly Mark[];
}

export interface TimeChartHandle {
  update(spec: ChartSpec): void;
  destroy(): void;
}

type LineChart = Chart<'line', Step[]>;

const PX_PER_TICK = 95;

export function createChart(canvas: HTMLCanvasElement, palette: Palette, first: ChartSpec): TimeChartHandle {
  let spec = first;
  Chart.defaults.font = { ...Chart.defaults.font, family: palette.font, size: 11 };
  Chart.defaults.color = palette.muted;
  const annotations: Plugin<'line'> = {
    id: 'annotations',
    beforeDatasetsDraw: (chart) => drawGaps(chart, palette, spec.gaps),
    afterDatasetsDraw: (chart) => drawMarks(chart, palette, spec.marks),
  };
  const styles = [
    {
      borderColor: palette.good,
      backgroundColor: color(palette.good).alpha(0.15).rgbString(),
      fill: 'origin',
      order: 0,
    },
    { borderColor: palette.info, backgroundColor: hatching(palette.info), fill: '-1', order: 1 },
  ];
  const chart: LineChart = new Chart(canvas, {
    type: 'line',
    data: { datasets: styles.map((style) => ({ ...style, data: [], borderWidth: 1.5, pointRadius: 0 })) },
    options: optionsOf(palette, () => spec),
    plugins: [annotations],
  });
  const update = (next: ChartSpec): void => {
    spec = next;
    for (const [index, { label, steps }] of spec.series.entries()) {
      // Stacked by hand: Chart.js stacks by x, and a step has two points at one x.
      const below = (at: number): number => (index > 0 ? (spec.series[0].steps[at]?.y ?? 0) : 0);
      const data = steps.map(({ x, y }, at) => ({ x, y: y === null ? null : y + below(at) }));
      Object.assign(chart.data.datasets[index] ?? {}, { label, data });
    }
    Object.assign(chart.options.scales?.x ?? {}, { min: spec.fromMs, max: spec.toMs });
    chart.update();
  };
  update(first);
  return { update, destroy: () => chart.destroy() };
}

function optionsOf(palette: Palette, spec: () => ChartSpec): ChartConfiguration<'line'>['options'] {
  let stepMs = 0;
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'index', intersect: false },
    scales: {
      x: {
        type: 'linear',
        grid: { drawOnChartArea: false, color: palette.border },
        border: { color: palette.border },
        afterBuildTicks: (axis) => {
          const ticks = ticksOf(spec().fromMs, spec().toMs, Math.max(3, axis.chart.width / PX_PER_TICK));
          stepMs = ticks.stepMs;
          axis.ticks = ticks.timesMs.map((value) => ({ value }));
        },
        ticks: { maxRotation: 0, autoSkipPadding: 12, callback: (value) => formatTick(Number(value), stepMs) },
      },
      y: {
        beginAtZero: true,
        grace: '15%',
        grid: { color: palette.border, drawTicks: false },
        border: { display: false },
        ticks: { precision: 0, maxTicksLimit: 5, padding: 8 },
        // Charts above each other then share their time axis.
        afterFit: (axis) => Object.assign(axis, { width: 38 }),
      },
    },
    plugins: {
      tooltip: {
        boxPadding: 4,
        callbacks: {
          title: ([item]) => formatFullTime(item?.parsed.x ?? 0),
          label: ({ dataset, datasetIndex, dataIndex }) =>
            `${dataset.label}: ${formatNumber(spec().series[datasetIndex]?.steps[dataIndex]?.y ?? 0)}`,
        },
      },
    },
  };
}
