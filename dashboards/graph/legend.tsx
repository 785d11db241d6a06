import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { RouterState } from '../../nms/http/api.ts';
import type { Condition } from '../mesh/mesh.ts';
import { usePalette } from '../shell/theme.ts';
import { CONDITIONS, ROUTER_STATES } from '../ui/state-badges.tsx';
import { drawLinks, drawRouter, penFor } from './marks.ts';

export function Legend(): JSX.Element {
  return (
    <div class="legend graph-legend">
      <ul aria-label="Routers on the map">
        {Object.entries(ROUTER_STATES).map(([state, { label, meaning }]) => (
          <li key={state} title={meaning}>
            <Sample state={state as RouterState} /> {label}
          </li>
        ))}
      </ul>
      <ul aria-label="Links on the map">
        {Object.entries(CONDITIONS).map(([condition, { label, meaning }]) => (
          <li key={condition} title={meaning}>
            <Sample condition={condition as Condition} /> {label}
          </li>
        ))}
      </ul>
    </div>
  );
}

/** Drawn by the map's own code, so the two cannot differ. */
function Sample({ state, condition }: { state?: RouterState; condition?: Condition }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const palette = usePalette();
  const width = state ? 14 : 24;
  useEffect(() => {
    const pen = penFor(canvas.current as HTMLCanvasElement, width, 14);
    if (state) drawRouter(pen, palette, state, { x: 7, y: 7 }, 5.5);
    if (condition) drawLinks(pen, palette, condition, [{ a: { x: 0, y: 7 }, b: { x: width, y: 7 } }], 1);
  }, [state, condition, width, palette]);
  return <canvas ref={canvas} style={{ width: `${width}px`, height: '14px' }} />;
}
