import { otherEnd } from '../mesh/mesh.ts';
import type { Palette } from '../shell/theme.ts';
import { CONTROLS } from './geometry.ts';
import { isTrouble } from './marks.ts';
import { type Dot, type Emphasis, type Scene, standsOut } from './scene.ts';

interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

const MAX_CHARACTERS = 24;
const HEIGHT_PX = 15;
/** Around a hub, every side is crossed anyway. */
const MAX_PROBED_LINKS = 12;

/** One label per this much of the canvas, at most. */
const AREA_PER_LABEL_PX = 9000;
const CROWDED_AREA_PER_LABEL_PX = 28_000;

/** Names as many routers as fit without covering each other, the most important first. */
export function drawLabels(pen: CanvasRenderingContext2D, palette: Palette, scene: Scene, emphasis: Emphasis): void {
  const { width, height } = scene.size;
  const isFocused = emphasis.routers.size > 0;
  const area = scene.roominess > 0.8 || isFocused ? AREA_PER_LABEL_PX / 2 : CROWDED_AREA_PER_LABEL_PX;
  const candidates = scene.dots
    .filter(({ router }) => !isFocused || emphasis.routers.has(router) || scene.roominess === 1)
    .map((dot) => ({ dot, rank: rankOf(dot, emphasis) }))
    .sort((a, b) => b.rank - a.rank || b.dot.router.links.length - a.dot.router.links.length)
    .slice(0, Math.ceil((width * height) / area));
  const obstacles = scene.roominess > 0.5 ? scene.dots : candidates.map(({ dot }) => dot);
  const dots = obstacles.map(boxOf);
  const lost = obstacles.filter(({ router }) => standsOut(router)).map(boxOf);
  const taken: Box[] = [{ ...CONTROLS, left: width - CONTROLS.width, top: height - CONTROLS.height }];
  const isInside = (box: Box): boolean =>
    box.left >= 0 && box.top >= 0 && box.left + box.width <= width && box.top + box.height <= height;

  Object.assign(pen, { textBaseline: 'middle', textAlign: 'center', lineWidth: 3.5, strokeStyle: palette.surface });
  for (const { dot, rank } of candidates) {
    const text = shorten(dot.router.name);
    pen.font = `${rank > 0 ? 600 : 450} 11.5px ${palette.font}`;
    const free = placesAround(dot, scene, pen.measureText(text).width + 4).filter(
      (box) => isInside(box) && isClear(box, taken),
    );
    const box =
      free.find((place) => isClear(place, dots)) ?? (rank > 0 ? free.find((place) => isClear(place, lost)) : undefined);
    if (!box) continue;
    taken.push(box);
    pen.globalAlpha = isFocused && !emphasis.routers.has(dot.router) ? 0.55 : 1;
    pen.fillStyle = rank > 0 ? palette.text : palette.muted;
    pen.strokeText(text, box.left + box.width / 2, box.top + HEIGHT_PX / 2);
    pen.fillText(text, box.left + box.width / 2, box.top + HEIGHT_PX / 2);
  }
  pen.globalAlpha = 1;
}

function rankOf({ router }: Dot, { picked, routers }: Emphasis): number {
  if (picked.includes(router)) return 3;
  if (routers.has(router)) return 2;
  return Number(standsOut(router) || router.links.some(({ condition }) => isTrouble(condition)));
}

function boxOf({ x, y, radius }: Dot): Box {
  return { left: x - radius, top: y - radius, width: 2 * radius, height: 2 * radius };
}

function shorten(name: string): string {
  const characters = [...name];
  return characters.length > MAX_CHARACTERS ? `${characters.slice(0, MAX_CHARACTERS - 1).join('')}…` : name;
}

/** Below, above, right and left; first the sides on which the router's own links would not run through the label. */
function placesAround({ x, y, radius, router }: Dot, { points }: Scene, width: number): Box[] {
  const gap = radius + 3;
  const ends = router.links.slice(0, MAX_PROBED_LINKS).flatMap((link) => points.get(otherEnd(link, router)) ?? []);
  const probes = ends.flatMap((end) => {
    const length = Math.hypot(end.x - x, end.y - y) || 1;
    return [gap + 4, gap + 12, gap + 22].map((px) => ({
      left: x + ((end.x - x) * px) / length,
      top: y + ((end.y - y) * px) / length,
      width: 0,
      height: 0,
    }));
  });
  const crossings = (box: Box): number => probes.filter((probe) => !isClear(box, [probe])).length;
  return [
    { left: x - width / 2, top: y + gap },
    { left: x - width / 2, top: y - gap - HEIGHT_PX },
    { left: x + gap, top: y - HEIGHT_PX / 2 },
    { left: x - gap - width, top: y - HEIGHT_PX / 2 },
  ]
    .map((corner) => ({ ...corner, width, height: HEIGHT_PX }))
    .sort((a, b) => crossings(a) - crossings(b));
}

function isClear(box: Box, others: readonly Box[]): boolean {
  return others.every(
    ({ left, top, width, height }) =>
      box.left >= left + width ||
      left >= box.left + box.width ||
      box.top >= top + height ||
      top >= box.top + box.height,
  );
}
