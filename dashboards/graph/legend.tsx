import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { RouterState } from '../../nms/http/api.ts';
import type { Condition } from '../mesh/mesh.ts';
import { type Palette, usePalette } from '../shell/theme.ts';
import { CONDITIONS, ROLE_LOOKS, ROUTER_STATES } from '../ui/state-badges.tsx';
import { drawIsland, drawLinks, drawRouter, penFor, type RouterMark } from './marks.ts';

/** Drawn by the map's own code, so the two cannot differ. */
interface Entry {
  label: string;
  meaning: string;
  draw(pen: CanvasRenderingContext2D, palette: Palette): void;
}

const SIZE_PX = 18;
const LINE_PX = 22;
const CENTER = { x: SIZE_PX / 2, y: SIZE_PX / 2 };

function router(mark: RouterMark, radius: number): Entry['draw'] {
  return (pen, palette) => drawRouter(pen, palette, mark, CENTER, radius);
}

const ROUTERS: Entry[] = [
  ...Object.entries(ROUTER_STATES).map(([state, look]) => ({
    ...look,
    draw: router({ state: state as RouterState }, 5),
  })),
  { ...ROLE_LOOKS.mpr, draw: router({ state: 'up', mpr: true }, 7) },
  { ...ROLE_LOOKS.gateway, draw: router({ state: 'up', gateway: true }, 9) },
  { ...ROLE_LOOKS.cutOff, draw: (pen, palette) => drawIsland(pen, palette, [{ a: CENTER, b: CENTER }], 7) },
];

const LINKS = Object.entries(CONDITIONS).map(
  ([condition, look]): Entry => ({
    ...look,
    draw: (pen, palette) =>
      drawLinks(pen, palette, condition as Condition, [{ a: { ...CENTER, x: 0 }, b: { ...CENTER, x: LINE_PX } }], 1),
  }),
);

export function Legend(): JSX.Element {
  return (
    <div class="legend graph-legend">
      <ul aria-label="Routers on the map">
        {ROUTERS.map((entry) => (
          <Sample key={entry.label} entry={entry} widthPx={SIZE_PX} />
        ))}
      </ul>
      <ul aria-label="Links on the map">
        {LINKS.map((entry) => (
          <Sample key={entry.label} entry={entry} widthPx={LINE_PX} />
        ))}
      </ul>
    </div>
  );
}

function Sample({ entry: { label, meaning, draw }, widthPx }: { entry: Entry; widthPx: number }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const palette = usePalette();
  useEffect(() => draw(penFor(canvas.current as HTMLCanvasElement, widthPx, SIZE_PX), palette), [palette]);
  return (
    <li title={meaning}>
      <canvas ref={canvas} style={{ width: `${widthPx}px`, height: `${SIZE_PX}px` }} /> {label}
    </li>
  );
}
