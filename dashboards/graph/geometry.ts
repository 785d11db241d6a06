import type { Location } from '../../nms/http/api.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** By router address, in the layout's own units. A router that is absent is not drawn. */
export type Positions = ReadonlyMap<string, Point>;

/** A point of the layout is on the screen at `point * k + (x, y)`. */
export interface Camera extends Point {
  readonly k: number;
}

/** The corner of the canvas that the zoom buttons cover. */
export const CONTROLS: Size = { width: 108, height: 44 };
/** Points that each turn this far from the one before spread evenly around a center. */
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

const EARTH_RADIUS_M = 6_378_137;
const MAX_LATITUDE = 85;

/** Mercator, north up, in meters at the equator. */
export function project({ latitude, longitude }: Location): Point {
  const radians = (Math.max(-MAX_LATITUDE, Math.min(MAX_LATITUDE, latitude)) * Math.PI) / 180;
  return { x: (EARTH_RADIUS_M * longitude * Math.PI) / 180, y: -EARTH_RADIUS_M * Math.asinh(Math.tan(radians)) };
}

/** How many meters on the ground one unit of `project` is, at the height `y`. */
export function groundScaleAt(y: number): number {
  return 1 / Math.cosh(y / EARTH_RADIUS_M);
}

/** Leaves out the few points far from all others: one mistyped coordinate must not shrink a town to a dot. */
export function withoutOutliers(points: readonly Point[]): Point[] {
  const quantile = (values: number[], share: number): number =>
    values.sort((a, b) => a - b)[Math.floor(share * values.length)] ?? 0;
  const x = quantile(
    points.map((point) => point.x),
    0.5,
  );
  const y = quantile(
    points.map((point) => point.y),
    0.5,
  );
  const distanceOf = (point: Point): number => Math.hypot(point.x - x, point.y - y);
  const limit = 3 * quantile(points.map(distanceOf), 0.85);
  return points.filter((point) => distanceOf(point) <= limit);
}

/** The camera that shows all the points, of which there is at least one, no larger than `maxScale`. */
export function frame(points: readonly Point[], { width, height }: Size, maxScale: number): Camera {
  const xs = points.map(({ x }) => x);
  const ys = points.map(({ y }) => y);
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const room = (lengthPx: number): number => Math.max(1, lengthPx - 2 * Math.min(48, lengthPx / 12));
  const clearHeight = height - CONTROLS.height / 2;
  const k = Math.min(maxScale, room(width) / (right - left), room(clearHeight) / (bottom - top));
  return { k, x: (width - k * (left + right)) / 2, y: (clearHeight - k * (top + bottom)) / 2 };
}

export function distanceToSegment(point: Point, a: Point, b: Point): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(point.x - a.x - share * dx, point.y - a.y - share * dy);
}
