/** How one link and one router are drawn. Each state has a shape of its own, so color is never the only signal. */
import type { Condition, Router } from '../mesh/mesh.ts';
import type { Palette } from '../shell/theme.ts';
import type { Point } from './geometry.ts';

type Pen = CanvasRenderingContext2D;

export interface Segment {
  readonly a: Point;
  readonly b: Point;
}

const LINK_STYLES: Record<Condition, { color: keyof Palette; widthPx: number; dash: number[] }> = {
  good: { color: 'link', widthPx: 2, dash: [] },
  fair: { color: 'link', widthPx: 1.5, dash: [7, 3] },
  weak: { color: 'weak', widthPx: 2, dash: [2, 3] },
  down: { color: 'bad', widthPx: 1.5, dash: [4, 4] },
  flapping: { color: 'warn', widthPx: 2.2, dash: [] },
};
const ZIGZAG_STEP_PX = 5;
const MAX_ZIGZAGS = 400;
const MIN_RINGED_RADIUS_PX = 3.5;

export function isTrouble(condition: Condition): boolean {
  return condition === 'down' || condition === 'flapping';
}

/** `scale` thins the links that are not in trouble. */
export function drawLinks(
  pen: Pen,
  palette: Palette,
  condition: Condition,
  lines: readonly Segment[],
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

export type RouterMark = Pick<Router, 'state' | 'gateway' | 'mpr'>;

export function drawRouter(pen: Pen, palette: Palette, router: RouterMark, at: Point, radius: number): void {
  if (router.gateway) drawGateway(pen, palette, router, at, radius);
  else if (router.state === 'unreachable') drawLost(pen, palette, at, radius);
  else drawDisc(pen, palette, router, at, radius);
}

/** An MPR is a smaller disc inside a ring, where there is room for one. */
function drawDisc(pen: Pen, palette: Palette, { state, mpr }: RouterMark, at: Point, radius: number): void {
  const isUp = state === 'up';
  const ink = isUp ? palette.good : palette.muted;
  const circle = (size: number, fill: string, outline?: string): void => {
    pen.beginPath();
    pen.arc(at.x, at.y, size, 0, 2 * Math.PI);
    pen.fillStyle = fill;
    pen.fill();
    if (!outline) return;
    pen.strokeStyle = outline;
    pen.lineWidth = Math.min(1.4, radius / 2.5);
    pen.stroke();
  };
  const isRinged = mpr && radius >= MIN_RINGED_RADIUS_PX;
  if (isRinged) circle(radius, palette.surface, ink);
  const size = radius * (isRinged ? 0.62 : 1);
  if (isUp) circle(size, ink);
  else circle(size * 0.8, palette.surface, ink);
}

function drawLost(pen: Pen, palette: Palette, at: Point, radius: number): void {
  const half = Math.max(3.5, radius + 0.5);
  pen.beginPath();
  pen.roundRect(at.x - half, at.y - half, 2 * half, 2 * half, 2);
  Object.assign(pen, { fillStyle: palette.bad, strokeStyle: palette.surface, lineWidth: 1.5 });
  pen.fill();
  cross(pen, at, half * 0.45);
}

/** A diamond with an arrow that points out of the mesh. */
function drawGateway(pen: Pen, palette: Palette, { state }: RouterMark, { x, y }: Point, radius: number): void {
  const fillStyle = { up: palette.info, unreachable: palette.bad, unmanaged: palette.surface }[state];
  const strokeStyle = state === 'unmanaged' ? palette.info : palette.surface;
  Object.assign(pen, { fillStyle, strokeStyle, lineWidth: 1.5, lineJoin: 'round' });
  pen.beginPath();
  pen.moveTo(x, y - radius);
  pen.lineTo(x + radius, y);
  pen.lineTo(x, y + radius);
  pen.lineTo(x - radius, y);
  pen.closePath();
  pen.fill();
  pen.stroke();
  const arm = radius * 0.3;
  if (state === 'unreachable') {
    cross(pen, { x, y }, arm);
    return;
  }
  pen.beginPath();
  pen.moveTo(x - arm, y - 0.2 * arm);
  pen.lineTo(x, y - 1.3 * arm);
  pen.lineTo(x + arm, y - 0.2 * arm);
  pen.moveTo(x, y - 1.3 * arm);
  pen.lineTo(x, y + 1.4 * arm);
  pen.stroke();
}

/** One outlined shape behind the routers and the links between them. It is opaque, so its parts merge. */
export function drawIsland(pen: Pen, palette: Palette, lines: readonly Segment[], reachPx: number): void {
  pen.save();
  pen.lineCap = 'round';
  for (const [strokeStyle, lineWidth] of [
    [palette.bad, 2 * reachPx + 2],
    [palette.island, 2 * reachPx],
  ]) {
    Object.assign(pen, { strokeStyle, lineWidth });
    for (const { a, b } of lines) {
      pen.beginPath();
      pen.moveTo(a.x, a.y);
      // A line of no length is not drawn.
      pen.lineTo(b.x + 0.01, b.y);
      pen.stroke();
    }
  }
  pen.restore();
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
