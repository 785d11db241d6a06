/** What every chart draws besides its data. */
import type { Chart } from 'chart.js';
import type { Palette } from '../shell/theme.ts';
import type { Span } from './timeline.ts';

export interface Mark {
  readonly atMs: number;
  readonly text: string;
}

type Plot = Pick<Chart, 'ctx' | 'chartArea' | 'scales'>;

export function drawGaps({ ctx: pen, chartArea: area, scales }: Plot, palette: Palette, gaps: readonly Span[]): void {
  pen.save();
  Object.assign(pen, { font: `11px ${palette.font}`, textAlign: 'center', textBaseline: 'middle' });
  for (const { fromMs, toMs } of gaps) {
    const [left = 0, right = 0] = [fromMs, toMs].map((timeMs) => scales.x?.getPixelForValue(timeMs));
    Object.assign(pen, { globalAlpha: 0.12, fillStyle: palette.muted });
    pen.fillRect(left, area.top, right - left, area.height);
    pen.globalAlpha = 1;
    if (right - left > 50) pen.fillText('No data', (left + right) / 2, area.top + area.height * 0.4);
  }
  pen.restore();
}

export function drawMarks({ ctx: pen, chartArea: area, scales }: Plot, palette: Palette, marks: readonly Mark[]): void {
  pen.save();
  Object.assign(pen, {
    font: `600 11px ${palette.font}`,
    textBaseline: 'top',
    strokeStyle: palette.text,
  });
  pen.setLineDash([3, 3]);
  const placed = marks
    .map(({ atMs, text }) => ({ x: scales.x?.getPixelForValue(atMs) ?? 0, text }))
    .filter(({ x }) => x >= area.left && x <= area.right);
  pen.beginPath();
  for (const { x } of placed) {
    pen.moveTo(x, area.top);
    pen.lineTo(x, area.bottom);
  }
  pen.stroke();
  // From the right, so that where labels would collide, the newest is the one that is kept.
  let freeUpTo = area.right;
  for (const { x, text } of placed.filter((mark) => mark.text).reverse()) {
    const width = pen.measureText(text).width + 10;
    const left = x + width <= freeUpTo ? x : x - width;
    if (left + width > freeUpTo || left < area.left) continue;
    pen.fillStyle = palette.surface;
    pen.fillRect(left + 2, area.top + 1, width - 4, 15);
    pen.fillStyle = palette.text;
    pen.fillText(text, left + 5, area.top + 3);
    freeUpTo = left;
  }
  pen.restore();
}

export function hatching(ink: string): CanvasPattern | string {
  const tile = Object.assign(document.createElement('canvas'), { width: 5, height: 5 });
  const pen = tile.getContext('2d') as CanvasRenderingContext2D;
  pen.strokeStyle = ink;
  pen.moveTo(0, 5);
  pen.lineTo(5, 0);
  pen.stroke();
  return pen.createPattern(tile, 'repeat') ?? ink;
}
