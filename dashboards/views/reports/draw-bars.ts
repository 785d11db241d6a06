/** Draws a BarSpec with Chart.js. */
import { BarController, BarElement, Chart, type ChartDataset, type ChartOptions, LinearScale, Tooltip } from 'chart.js';
import { color } from 'chart.js/helpers';
import { formatInterval, formatTick } from '../../format.ts';
import { drawGaps, drawMarks, hatching } from '../../history/annotations.ts';
import { ticksOf } from '../../history/series.ts';
import type { Palette } from '../../shell/theme.ts';
import type { BarSeries, BarSpec } from './bars.ts';
import { formatAmount, formatSpan } from './words.ts';

Chart.register(BarController, BarElement, LinearScale, Tooltip);

type Point = { x: number; y: number | [number, number] | null };

export interface Bars {
  update(spec: BarSpec): void;
  /** What lies this far from the canvas's left edge. */
  timeAt(xPx: number): number;
  destroy(): void;
}

const PX_PER_TICK = 100;
const HALF_LABEL_PX = 36;

export function drawBars(canvas: HTMLCanvasElement, palette: Palette, first: BarSpec): Bars {
  let spec = first;
  Chart.defaults.font = { ...Chart.defaults.font, family: palette.font, size: 11 };
  Chart.defaults.color = palette.muted;
  const chart = new Chart<'bar', Point[]>(canvas, {
    type: 'bar',
    data: { datasets: [] },
    plugins: [
      {
        id: 'annotations',
        beforeDatasetsDraw: (plot) => drawGaps(plot, palette, spec.gaps ?? []),
        afterDatasetsDraw: (plot) => drawMarks(plot, palette, spec.marks ?? []),
      },
    ],
  });
  const update = (next: BarSpec): void => {
    spec = next;
    chart.options = optionsOf(spec, palette);
    chart.data.datasets = spec.series.map((series, row) => datasetOf(spec, series, row, palette));
    chart.update();
  };
  update(first);
  const timeAt = (xPx: number): number =>
    chart.scales.x?.getValueForPixel(Math.min(chart.chartArea.right, Math.max(chart.chartArea.left, xPx))) ?? 0;
  return { update, timeAt, destroy: () => chart.destroy() };
}

function datasetOf(spec: BarSpec, series: BarSeries, row: number, palette: Palette): ChartDataset<'bar', Point[]> {
  const { label, values, look } = series;
  const data = spec.slots.map(({ fromMs, toMs }, index): Point => {
    return { x: (fromMs + toMs) / 2, y: spec.isHeatMap ? [row, row + 0.92] : (values[index] ?? null) };
  });
  const common = { label, data, categoryPercentage: 1, barPercentage: 0.86, inflateAmount: 0 } as const;
  if (spec.isHeatMap) {
    const backgroundColor = values.map((value, index) => {
      const total = spec.series.reduce((sum, other) => sum + (other.values[index] ?? 0), 0);
      return color(palette.good)
        .alpha(value ? 0.15 + (0.85 * value) / total : 0)
        .rgbString();
    });
    return { ...common, barPercentage: 0.96, grouped: false, backgroundColor };
  }
  return look === 'hatched'
    ? {
        ...common,
        barThickness: 'flex',
        backgroundColor: hatching(palette.info),
        borderColor: palette.info,
        borderWidth: 1,
      }
    : { ...common, barThickness: 'flex', backgroundColor: palette.good };
}

function optionsOf(spec: BarSpec, palette: Palette): ChartOptions<'bar'> {
  const valueAt = (row: number, index: number): number | null => spec.series[row]?.values[index] ?? null;
  return {
    animation: false,
    responsive: true,
    maintainAspectRatio: false,
    interaction: { mode: 'index', intersect: false },
    scales: { x: slotAxis(spec, palette), y: spec.isHeatMap ? rowAxis(spec) : valueAxis(spec, palette) },
    plugins: {
      tooltip: {
        boxPadding: 4,
        displayColors: !spec.isHeatMap,
        filter: ({ datasetIndex, dataIndex }) => {
          const value = valueAt(datasetIndex, dataIndex);
          return spec.isHeatMap ? Boolean(value) : value !== null;
        },
        callbacks: {
          title: ([item]) => {
            const slot = item && spec.slots[item.dataIndex];
            if (!slot) return '';
            return spec.axis === 'time'
              ? formatSpan(slot)
              : `${formatInterval(slot.fromMs)} to ${formatInterval(slot.toMs)}`;
          },
          label: ({ dataset, datasetIndex, dataIndex }) =>
            `${dataset.label}: ${formatAmount(valueAt(datasetIndex, dataIndex) ?? 0)}`,
        },
      },
    },
  };
}

type Axis = NonNullable<ChartOptions<'bar'>['scales']>[string];

function slotAxis({ axis: kind, slots, isHeatMap }: BarSpec, palette: Palette): Axis {
  const [min, max] = [slots[0]?.fromMs ?? 0, slots.at(-1)?.toMs ?? 1];
  const common = {
    type: 'linear',
    min,
    max,
    offset: false,
    stacked: !isHeatMap,
    grid: { drawOnChartArea: false, offset: false, color: palette.border },
    border: { color: palette.border },
    // Or the last label would narrow the plot, and by another amount in each chart.
    afterFit: (axis: object): object => Object.assign(axis, { paddingLeft: 0, paddingRight: 8 }),
  } as const;
  if (kind === 'interval') {
    const callback = (value: string | number): string => `${Number(value) / 1000} s`;
    return { ...common, ticks: { maxRotation: 0, includeBounds: false, maxTicksLimit: 12, align: 'inner', callback } };
  }
  let stepMs = 0;
  return {
    ...common,
    afterBuildTicks: (axis) => {
      const ticks = ticksOf(min, max, Math.max(3, axis.chart.width / PX_PER_TICK));
      stepMs = ticks.stepMs;
      // A label at the very end would be cut off.
      const lastMs = max - ((max - min) * HALF_LABEL_PX) / axis.chart.width;
      axis.ticks = ticks.timesMs.filter((value) => value <= lastMs).map((value) => ({ value }));
    },
    ticks: { maxRotation: 0, autoSkipPadding: 12, callback: (value) => formatTick(Number(value), stepMs) },
  };
}

function labelRoom({ labelWidthPx = 44 }: BarSpec): { afterFit(axis: object): void; border: { display: false } } {
  return { afterFit: (axis) => Object.assign(axis, { width: labelWidthPx }), border: { display: false } };
}

function valueAxis(spec: BarSpec, palette: Palette): Axis {
  return {
    ...labelRoom(spec),
    type: 'linear',
    stacked: true,
    beginAtZero: true,
    suggestedMax: spec.leastTop,
    grace: '15%',
    grid: { color: palette.border, drawTicks: false },
    ticks: { maxTicksLimit: 5, padding: 8, ...(spec.axis === 'interval' && { precision: 0 }) },
  };
}

/** The row above the last is for the marks' labels. */
function rowAxis(spec: BarSpec): Axis {
  return {
    ...labelRoom(spec),
    type: 'linear',
    min: 0,
    max: spec.series.length + 1,
    grid: { display: false, drawTicks: false },
    afterBuildTicks: (axis) => {
      axis.ticks = spec.series.map((_, row) => ({ value: row + 0.46 }));
    },
    ticks: { autoSkip: false, padding: 6, callback: (value) => spec.series[Math.floor(Number(value))]?.label },
  };
}
