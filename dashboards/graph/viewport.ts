import { type Selection, select } from 'd3-selection';
import { type D3ZoomEvent, type ZoomBehavior, zoom, zoomIdentity } from 'd3-zoom';
import type { Mesh } from '../mesh/mesh.ts';
import type { Palette } from '../shell/theme.ts';
import { drawScaleBar, drawScene } from './draw.ts';
import { type Camera, frame, type Point, type Size, withoutOutliers } from './geometry.ts';
import type { Layout } from './layout.ts';
import { penFor } from './marks.ts';
import { composeScene, type Emphasis, type Scene, type Target, targetAt } from './scene.ts';

export interface Picture {
  readonly mesh: Mesh;
  readonly layout: Layout;
  readonly emphasis: Emphasis;
  readonly palette: Palette;
}

/** The closest that framing goes, in pixels per unit of each layout. The user may go closer. */
const FRAME_SCALE = { graph: 2.2, geography: 2 };
/** In a mesh of more routers than this, what is picked is too small to see until it is zoomed to. */
const LEGIBLE_ROUTERS = 60;

/** The canvas and its camera. The camera keeps its subject in view until the user moves it. */
export class Viewport {
  readonly #canvas: HTMLCanvasElement;
  readonly #selection: Selection<HTMLCanvasElement, unknown, null, undefined>;
  readonly #zoom: ZoomBehavior<HTMLCanvasElement, unknown>;
  readonly #resizes: ResizeObserver;
  #picture: Picture | undefined;
  #scene: Scene | undefined;
  #camera: Camera = zoomIdentity;
  #subject: 'mesh' | 'emphasis' | undefined = 'mesh';
  #pendingFrame = 0;

  /** `isEmbedded`: the page scrolls around it, so the wheel and a single finger are left to the page. */
  constructor(canvas: HTMLCanvasElement, isEmbedded: boolean) {
    this.#canvas = canvas;
    this.#zoom = zoom<HTMLCanvasElement, unknown>()
      .scaleExtent([1e-5, 40])
      .clickDistance(4)
      .filter((event: MouseEvent & TouchEvent) => {
        if (event.type === 'wheel') return !isEmbedded || event.ctrlKey;
        return event.type === 'touchstart' ? !isEmbedded || event.touches.length > 1 : !event.button;
      })
      .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
        this.#camera = transform;
        if (sourceEvent) this.#subject = undefined;
        this.#invalidate();
      });
    this.#selection = select(canvas).call(this.#zoom);
    this.#resizes = new ResizeObserver(() => this.#follow());
    this.#resizes.observe(canvas);
    void document.fonts.ready.then(() => this.#invalidate());
  }

  show(picture: Picture): void {
    const before = this.#picture;
    this.#picture = picture;
    const isNewPick = !before || pickOf(before) !== pickOf(picture);
    if (before?.layout.kind !== picture.layout.kind) this.#subject = 'mesh';
    // A camera that has gone to one pick stays there once the pick is dropped.
    if (isNewPick && this.#subject === 'emphasis') this.#subject = undefined;
    if (isNewPick && this.#needsFraming(picture)) this.#subject = 'emphasis';
    this.#follow();
  }

  fit(): void {
    this.#subject = 'mesh';
    this.#follow();
  }

  zoomBy(factor: number): void {
    this.#subject = undefined;
    this.#zoom.scaleBy(this.#selection, factor);
  }

  panBy(rightPx: number, downPx: number): void {
    this.#subject = undefined;
    this.#zoom.translateBy(this.#selection, -rightPx / this.#camera.k, -downPx / this.#camera.k);
  }

  targetAt(point: Point, reachPx: number): Target | undefined {
    return this.#scene && targetAt(this.#scene, point, reachPx);
  }

  dispose(): void {
    this.#picture = undefined;
    this.#resizes.disconnect();
    this.#selection.on('.zoom', null);
  }

  get #size(): Size {
    return { width: this.#canvas.clientWidth, height: this.#canvas.clientHeight };
  }

  #needsFraming({ emphasis }: Picture): boolean {
    if (emphasis.routers.size === 0 || emphasis.picked.length === 0) return false;
    const dots = this.#scene?.dots;
    const routers = dots?.length ?? this.#picture?.mesh.routers.size ?? 0;
    if (routers > LEGIBLE_ROUTERS) return true;
    if (this.#subject === 'mesh') return false;
    const shown = new Set(dots?.map(({ router }) => router.address));
    return [...emphasis.routers].some(({ address }) => !shown.has(address));
  }

  #follow(): void {
    this.#invalidate();
    if (!this.#picture || !this.#subject || this.#size.width === 0) return;
    const { layout, emphasis } = this.#picture;
    const stressed = [...emphasis.routers].flatMap(({ address }) => layout.positions.get(address) ?? []);
    const all = [...layout.positions.values()];
    const whole = layout.kind === 'geography' ? withoutOutliers(all) : all;
    const points = this.#subject === 'emphasis' && stressed.length > 0 ? stressed : whole;
    if (points.length === 0) return;
    const { x, y, k } = frame(points, this.#size, FRAME_SCALE[layout.kind]);
    this.#zoom.transform(this.#selection, zoomIdentity.translate(x, y).scale(k));
  }

  #invalidate(): void {
    this.#pendingFrame ||= requestAnimationFrame(() => {
      this.#pendingFrame = 0;
      if (this.#picture) this.#draw(this.#picture);
    });
  }

  #draw({ mesh, layout, emphasis, palette }: Picture): void {
    const size = this.#size;
    const pen = penFor(this.#canvas, size.width, size.height);
    this.#scene = composeScene(mesh, layout, this.#camera, size);
    drawScene(pen, palette, this.#scene, emphasis);
    if (layout.kind === 'geography' && layout.positions.size > 0) drawScaleBar(pen, palette, this.#camera, size);
    this.#canvas.dataset.routersDrawn = String(this.#scene.dots.length);
  }
}

function pickOf({ emphasis, layout }: Picture): string {
  return [layout.kind, emphasis.isTraced, ...emphasis.picked.map(({ address }) => address)].join();
}
