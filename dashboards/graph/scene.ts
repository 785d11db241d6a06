/** What the canvas shows, in screen pixels: the one source for drawing and for finding what is under the pointer. */
import type { Link, Mesh, Router } from '../mesh/mesh.ts';
import { type Camera, distanceToSegment, type Point, type Size } from './geometry.ts';
import type { Layout } from './layout.ts';

/** What stands out. While it holds a router, everything else is faded. */
export interface Emphasis {
  readonly routers: ReadonlySet<Router>;
  readonly links: ReadonlySet<Link>;
  /** The routers that the user picked. They get a ring. */
  readonly picked: readonly Router[];
  /** Whether `links` are a way through the mesh, to be traced. */
  readonly isTraced: boolean;
}

export const NO_EMPHASIS: Emphasis = { routers: new Set(), links: new Set(), picked: [], isTraced: false };

export interface Dot extends Point {
  readonly router: Router;
  readonly radius: number;
}

export interface Line {
  readonly link: Link;
  readonly a: Point;
  readonly b: Point;
}

export interface Scene {
  readonly size: Size;
  /** Of the routers off the screen too. */
  readonly points: ReadonlyMap<Router, Point>;
  readonly dots: readonly Dot[];
  readonly lines: readonly Line[];
  /** From 0 to 1: how much room each router on the screen has. Marks shrink in a crowd. */
  readonly roominess: number;
}

export type Target = { readonly router: Router } | { readonly link: Link };

const MARGIN_PX = 20;
const ROOMY_SPACING_PX = 70;

export function composeScene(mesh: Mesh, { positions }: Layout, camera: Camera, size: Size): Scene {
  const points = new Map<Router, Point>();
  for (const router of mesh.routers.values()) {
    const at = positions.get(router.address);
    if (at) points.set(router, { x: at.x * camera.k + camera.x, y: at.y * camera.k + camera.y });
  }
  const isOnScreen = (a: Point, b: Point): boolean =>
    Math.max(a.x, b.x) > -MARGIN_PX &&
    Math.min(a.x, b.x) < size.width + MARGIN_PX &&
    Math.max(a.y, b.y) > -MARGIN_PX &&
    Math.min(a.y, b.y) < size.height + MARGIN_PX;

  const visible = [...points].filter(([, at]) => isOnScreen(at, at));
  const roominess = Math.min(1, Math.sqrt((size.width * size.height) / (visible.length + 1)) / ROOMY_SPACING_PX);
  const dots = visible.map(([router, { x, y }]) => ({ router, x, y, radius: radiusOf(router, roominess) }));
  const lines: Line[] = [];
  for (const link of mesh.links) {
    const [a, b] = [points.get(link.source), points.get(link.target)];
    if (a && b && isOnScreen(a, b)) lines.push({ link, a, b });
  }
  return { size, points, dots, lines, roominess };
}

function radiusOf({ gateway, mpr }: Router, roominess: number): number {
  if (gateway) return 7.5 + 4.5 * roominess;
  return Math.max(1.3, 5 * roominess ** 1.15) * (mpr ? 1.5 : 1);
}

/** Drawn over the others, and named before them. */
export function standsOut({ state, gateway, cutOff }: Router): boolean {
  return Boolean(state === 'unreachable' || gateway || cutOff);
}

/** A router within `reachPx` of the point, or else a link. */
export function targetAt({ dots, lines }: Scene, point: Point, reachPx: number): Target | undefined {
  const dot = nearest(dots, reachPx / 2, ({ x, y, radius }) => Math.hypot(x - point.x, y - point.y) - radius);
  if (dot) return { router: dot.router };
  const line = nearest(lines, reachPx, ({ a, b }) => distanceToSegment(point, a, b));
  return line && { link: line.link };
}

function nearest<T>(items: readonly T[], limit: number, distanceOf: (item: T) => number): T | undefined {
  let best: T | undefined;
  let bestDistance = limit;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance <= bestDistance) [best, bestDistance] = [item, distance];
  }
  return best;
}
