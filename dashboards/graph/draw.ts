import { formatNumber } from '../format.ts';
import type { Condition } from '../mesh/mesh.ts';
import type { Palette } from '../shell/theme.ts';
import { type Camera, groundScaleAt, type Size } from './geometry.ts';
import { drawLabels } from './labels.ts';
import { drawIsland, drawLinks, drawRouter, isTrouble } from './marks.ts';
import { type Dot, type Emphasis, type Line, type Scene, standsOut } from './scene.ts';

type Pen = CanvasRenderingContext2D;

/** Trouble is drawn last, on top. */
const ORDER: readonly Condition[] = ['good', 'fair', 'weak', 'down', 'flapping'];
const FADED = 0.42;
/** Above this many links on the screen, the sound ones become a haze of hairlines. */
const CROWD = 800;

export function drawScene(pen: Pen, palette: Palette, scene: Scene, emphasis: Emphasis): void {
  const isStressed = ({ link }: Line): boolean => emphasis.links.has(link);
  const lines = scene.lines.filter(isStressed);
  const dots = scene.dots.filter(({ router }) => emphasis.routers.has(router) || emphasis.picked.includes(router));
  const alpha = emphasis.routers.size > 0 ? FADED : 1;
  drawCutOff(pen, palette, scene);
  drawLayer(
    pen,
    palette,
    scene.lines.filter((line) => !isStressed(line)),
    scene.dots,
    scene.roominess,
    alpha,
  );
  if (emphasis.isTraced) trace(pen, palette, lines);
  for (const dot of dots) if (emphasis.picked.includes(dot.router)) ring(pen, palette, dot);
  drawLayer(pen, palette, lines, dots, lines.length < 50 ? 1 : scene.roominess, 1);
  drawLabels(pen, palette, scene, emphasis);
}

function drawCutOff(pen: Pen, palette: Palette, { dots, lines, roominess }: Scene): void {
  const points = dots.filter(({ router }) => router.cutOff).map((dot) => ({ a: dot, b: dot }));
  const between = lines.filter(({ link }) => link.source.cutOff && link.target.cutOff);
  drawIsland(pen, palette, [...points, ...between], 6 + 11 * roominess);
}

function drawLayer(
  pen: Pen,
  palette: Palette,
  lines: readonly Line[],
  dots: readonly Dot[],
  roominess: number,
  alpha: number,
): void {
  const isCrowded = lines.length > CROWD;
  for (const condition of ORDER) {
    pen.globalAlpha = isCrowded && !isTrouble(condition) ? alpha * 0.6 : alpha;
    const matching = lines.filter(({ link }) => link.condition === condition);
    drawLinks(pen, palette, condition, matching, isCrowded ? 0.25 : Math.max(0.5, roominess));
  }
  for (const isOnTop of [false, true]) {
    for (const dot of dots) {
      if (standsOut(dot.router) === isOnTop) drawRouter(pen, palette, dot.router, dot, dot.radius);
    }
  }
}

function trace(pen: Pen, palette: Palette, lines: readonly Line[]): void {
  pen.save();
  Object.assign(pen, { globalAlpha: 0.3, strokeStyle: palette.info, lineWidth: 12, lineCap: 'round' });
  pen.beginPath();
  for (const { a, b } of lines) {
    pen.moveTo(a.x, a.y);
    pen.lineTo(b.x, b.y);
  }
  pen.stroke();
  pen.restore();
}

function ring(pen: Pen, palette: Palette, { x, y, radius }: Dot): void {
  Object.assign(pen, { globalAlpha: 1, strokeStyle: palette.info, fillStyle: palette.surface, lineWidth: 2 });
  pen.beginPath();
  pen.arc(x, y, radius + 3, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

export function drawScaleBar(pen: Pen, palette: Palette, camera: Camera, { height }: Size): void {
  const metersPerPx = groundScaleAt((height / 2 - camera.y) / camera.k) / camera.k;
  const longestM = 110 * metersPerPx;
  const decade = 10 ** Math.floor(Math.log10(longestM));
  const lengthM = decade * ([5, 2].find((step) => step * decade <= longestM) ?? 1);
  const [left, bottom] = [16, height - 14];
  Object.assign(pen, { strokeStyle: palette.muted, fillStyle: palette.muted, lineWidth: 1, textAlign: 'left' });
  pen.beginPath();
  pen.moveTo(left, bottom - 5);
  pen.lineTo(left, bottom);
  pen.lineTo(left + lengthM / metersPerPx, bottom);
  pen.lineTo(left + lengthM / metersPerPx, bottom - 5);
  pen.stroke();
  pen.font = `11px ${palette.font}`;
  pen.fillText(
    lengthM < 1000 ? `${formatNumber(lengthM)} m` : `${formatNumber(lengthM / 1000)} km`,
    left + 5,
    bottom - 9,
  );
}
