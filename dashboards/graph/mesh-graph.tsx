import { Maximize, Minus, Plus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { countOf } from '../format.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { usePalette } from '../shell/theme.ts';
import { IconButton } from '../ui/controls.tsx';
import { LinkName } from '../ui/names.tsx';
import { LinkBadge, RoleBadges, RouterBadge } from '../ui/state-badges.tsx';
import type { Point } from './geometry.ts';
import { type Layout, type LayoutKind, useLayout } from './layout.ts';
import { type Emphasis, NO_EMPHASIS, type Target } from './scene.ts';
import { Viewport } from './viewport.ts';

interface Props {
  mesh: Mesh;
  kind?: LayoutKind;
  emphasis?: Emphasis;
  isEmbedded?: boolean;
  /** Called with nothing for a click beside every router and link. */
  onPick(target: Target | undefined): void;
}

const PAN_PX = 80;
const ZOOM_STEP = 1.6;
const KEYS: Record<string, (viewport: Viewport) => void> = {
  ArrowLeft: (viewport) => viewport.panBy(-PAN_PX, 0),
  ArrowRight: (viewport) => viewport.panBy(PAN_PX, 0),
  ArrowUp: (viewport) => viewport.panBy(0, -PAN_PX),
  ArrowDown: (viewport) => viewport.panBy(0, PAN_PX),
  '+': (viewport) => viewport.zoomBy(ZOOM_STEP),
  '=': (viewport) => viewport.zoomBy(ZOOM_STEP),
  '-': (viewport) => viewport.zoomBy(1 / ZOOM_STEP),
  '0': (viewport) => viewport.fit(),
};

export function MeshGraph({
  mesh,
  kind = 'graph',
  emphasis = NO_EMPHASIS,
  isEmbedded = false,
  onPick,
}: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [viewport, setViewport] = useState<Viewport>();
  const [pointer, setPointer] = useState<Point>();
  const layout = useLayout(mesh, kind);
  const palette = usePalette();

  useLayoutEffect(() => {
    const created = new Viewport(canvas.current as HTMLCanvasElement, isEmbedded);
    setViewport(created);
    return () => created.dispose();
  }, [isEmbedded]);
  useLayoutEffect(
    () => viewport?.show({ mesh, layout, emphasis, palette }),
    [viewport, mesh, layout, emphasis, palette],
  );

  const pointOf = ({ offsetX, offsetY }: MouseEvent): Point => ({ x: offsetX, y: offsetY });
  const reachPx = matchMedia('(pointer: coarse)').matches ? 18 : 8;
  const hovered = pointer && viewport?.targetAt(pointer, reachPx);
  const note = noteOn(mesh, layout);
  const onKeyDown = (event: KeyboardEvent): void => {
    const act = KEYS[event.key];
    if (!act || !viewport || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act(viewport);
  };
  return (
    <div class="graph">
      <canvas
        ref={canvas}
        class={hovered ? 'pointing' : undefined}
        tabIndex={0}
        role="img"
        aria-label={`The mesh: ${countOf(mesh.routers.size, 'router')} and ${countOf(mesh.links.length, 'link')}. Arrow keys move it, plus and minus zoom. The map's panel lists the same routers and links.`}
        aria-busy={layout.state === 'settling'}
        onKeyDown={onKeyDown}
        onClick={(event) => {
          setPointer(undefined);
          onPick(viewport?.targetAt(pointOf(event), reachPx));
        }}
        onPointerMove={(event) =>
          setPointer(event.pointerType === 'mouse' && !event.buttons ? pointOf(event) : undefined)
        }
        onPointerLeave={() => setPointer(undefined)}
      />
      {note && <p class="graph-note">{note}</p>}
      {pointer && hovered && <Tooltip target={hovered} at={pointer} widthPx={canvas.current?.clientWidth ?? 0} />}
      <div class="graph-controls">
        <IconButton icon={Plus} label="Zoom in" onClick={() => viewport?.zoomBy(ZOOM_STEP)} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => viewport?.zoomBy(1 / ZOOM_STEP)} />
        <IconButton icon={Maximize} label="Show the whole mesh" onClick={() => viewport?.fit()} />
      </div>
    </div>
  );
}

function noteOn({ routers }: Mesh, { kind, positions, state }: Layout): string | undefined {
  if (routers.size === 0) return 'No router has been found yet.';
  if (state === 'failed') return 'The mesh could not be arranged. Reload the page.';
  if (state === 'settling') return 'Arranging the mesh…';
  if (kind === 'graph' || positions.size === routers.size) return undefined;
  if (positions.size === 0) return 'No router has coordinates yet.';
  return `Not shown: ${countOf(routers.size - positions.size, 'router')} without coordinates.`;
}

function Tooltip({ target, at, widthPx }: { target: Target; at: Point; widthPx: number }): JSX.Element {
  const side = at.x < widthPx / 2 ? { left: `${at.x + 14}px` } : { right: `${widthPx - at.x + 14}px` };
  return (
    <div class="graph-tooltip" style={{ ...side, top: `${Math.max(8, at.y - 44)}px` }}>
      {'router' in target ? (
        <>
          <bdi class="name">{target.router.name}</bdi>
          <RouterBadge state={target.router.state} />
          <RoleBadges router={target.router} />
        </>
      ) : (
        <>
          <LinkName link={target.link} />
          <LinkBadge link={target.link} />
        </>
      )}
    </div>
  );
}
