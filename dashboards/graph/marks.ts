/** How one link and one router are drawn. Each state has a shape of its own, so color is never the only signal. */
import type { RouterState } from '../../nms/http/api.ts';
import type { Condition } from '../mesh/mesh.ts';
import type { Palette } from '../shell/theme.ts';
import type { Point } from './geometry.ts';

type Pen = CanvasRenderingContext2D;

const LINK_STYLES: Record<Condition, { color: keyof Palette; widthPx: number; dash: number[] }> = {
  good: { color: 'link', widthPx: 2, dash: [] },
  fair: { color: 'link', widthPx: 1.5, dash: [7, 3] },
  weak: { color: 'weak', widthPx: 2, dash: [2, 3] },
  down: { color: 'bad', widthPx: 1.5, dash: [4, 4] },
  flapping: { color: 'warn', widthPx: 2.2, dash: [] },
};
const ZIGZAG_STEP_PX = 5;
const MAX_ZIGZAGS = 400;

export function isTrouble(condition: Condition): boolean {
  return condition === 'down' || condition === 'flapping';
}

/** `scale` thins the links that are not in trouble. */
export function drawLinks(
  pen: Pen,
  palette: Palette,
  condition: Condition,
  lines: readonly { a: Point; b: Point }[],
  scale: number,
): void {
  const { color, widthPx, dash } = LINK_STYLES[condition];
  pen.strokeStyle = palette[color];
  pen.lineWidth = widthPx * (isTrouble(condition) ? 1 : scale);
  pen.lineJoin = 'round';
  pen.setLineDash(dash);
  // Without a GPU, one path of thousands of crossing lines takes far longer than a stroke for each.
  for (const { a, b } of lines) {
    pen.beginPath();
    pen.moveTo(a.x, a.y);
    if (condition === 'flapping') zigzag(pen, a, b);
    pen.lineTo(b.x, b.y);
    pen.stroke();
  }
  pen.setLineDash([]);
  if (condition !== 'down') return;
  pen.lineWidth = 2;
  for (const { a, b } of lines) cross(pen, { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }, 4);
}

export function drawRouter(pen: Pen, palette: Palette, state: RouterState, at: Point, radius: number): void {
  pen.beginPath();
  if (state === 'unreachable') {
    const half = Math.max(4, radius + 0.5);
    pen.roundRect(at.x - half, at.y - half, 2 * half, 2 * half, 2);
    pen.fillStyle = palette.bad;
    pen.fill();
    pen.strokeStyle = palette.surface;
    pen.lineWidth = 1.5;
    cross(pen, at, half * 0.45);
    return;
  }
  const isUp = state === 'up';
  pen.arc(at.x, at.y, isUp ? radius : radius * 0.8, 0, 2 * Math.PI);
  pen.fillStyle = isUp ? palette.good : palette.surface;
  pen.fill();
  if (isUp && radius < 3) return;
  pen.strokeStyle = isUp ? palette.surface : palette.muted;
  pen.lineWidth = Math.min(1.5, radius / 2.5);
  pen.stroke();
}

function zigzag(pen: Pen, a: Point, b: Point): void {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const length = Math.hypot(dx, dy) || 1;
  const steps = Math.min(MAX_ZIGZAGS, Math.max(3, Math.round(length / ZIGZAG_STEP_PX)));
  for (let step = 1; step < steps; step++) {
    const side = (step % 2 === 0 ? 3 : -3) / length;
    pen.lineTo(a.x + (dx * step) / steps - dy * side, a.y + (dy * step) / steps + dx * side);
  }
}

function cross(pen: Pen, { x, y }: Point, half: number): void {
  pen.beginPath();
  pen.moveTo(x - half, y - half);
  pen.lineTo(x + half, y + half);
  pen.moveTo(x + half, y - half);
  pen.lineTo(x - half, y + half);
  pen.stroke();
}

/** Gives the canvas one pixel per device pixel, clears it, and returns a pen that counts in CSS pixels. */
export function penFor(canvas: HTMLCanvasElement, width: number, height: number): Pen {
  const ratio = Math.min(2, window.devicePixelRatio);
  const [columns, rows] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
  const pen = canvas.getContext('2d') as Pen;
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, width + 1, height + 1);
  return pen;
}
