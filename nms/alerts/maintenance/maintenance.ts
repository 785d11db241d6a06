import { Signal } from '../../../core/signal.ts';
import type { Context } from '../../context.ts';
import type { TimeRange } from '../../http/time.ts';
import type { WindowPlan, WindowRecord } from '../../store/alerts/windows.ts';
import { memoryMs } from '../flap-score.ts';
import { Graph } from '../graph.ts';
import { checkSchedule, occurrences } from './schedule.ts';

/** How long the windows' times, and what lies behind their routers, are taken as known. */
const FRESH_MS = 15_000;

interface Cover extends TimeRange {
  /** Null for all. */
  readonly routerIds: ReadonlySet<number> | null;
}

/** Knows which routers were under maintenance when. */
export class Maintenance {
  readonly changed = new Signal();
  readonly #context: Context;
  #known: { readonly atMs: number; readonly covers: readonly Cover[] } | undefined;

  constructor(context: Context) {
    this.#context = context;
  }

  /** `atMs` is in the past, as far back as a loss is scored. */
  covers(routerId: number, atMs: number): boolean {
    const nowMs = this.#context.clock.wallTime();
    if (!this.#known || Math.abs(nowMs - this.#known.atMs) >= FRESH_MS) {
      this.#known = { atMs: nowMs, covers: this.#recentCovers(nowMs) };
    }
    return this.#known.covers.some(
      ({ fromMs, toMs, routerIds }) => atMs >= fromMs && atMs < toMs && (routerIds?.has(routerId) ?? true),
    );
  }

  list(): WindowRecord[] {
    return this.#context.store.windows.all().filter(({ endedMs }) => endedMs === null);
  }

  /** What `former` has covered so far stays covered. */
  put(plan: WindowPlan, former?: WindowRecord): WindowRecord {
    const { store, clock } = this.#context;
    checkSchedule(plan.schedule);
    const id = store.transaction(() => {
      if (former) store.windows.put(null, former, clock.wallTime());
      return store.windows.put(former?.id ?? null, plan, null);
    });
    this.#forget();
    return { ...plan, id, endedMs: null };
  }

  end(window: WindowRecord): void {
    this.#context.store.windows.put(window.id, window, this.#context.clock.wallTime());
    this.#forget();
  }

  /** The routers that the NMS reaches only through the window's own, over the links that were up at `fromMs` or since. */
  behind({ routerIds, coversBehind }: WindowPlan, graph: Graph, fromMs: number): number[] {
    if (!routerIds || !coversBehind) return [];
    const { store, settings } = this.#context;
    const own = new Set(routerIds);
    const seeds = settings.seeds.flatMap((seed) => store.routers.idOf(seed) ?? []);
    const reach = (roots: number[], avoided: ReadonlySet<number>): Set<number> =>
      graph.reach(roots, ({ state, sinceMs }, toId) => (state === 'up' || sinceMs >= fromMs) && !avoided.has(toId));
    const spared = reach(
      seeds.filter((id) => !own.has(id)),
      own,
    );
    return [...reach([...own], spared)].filter((id) => !own.has(id));
  }

  #forget(): void {
    this.#known = undefined;
    this.changed.emit();
  }

  #recentCovers(nowMs: number): Cover[] {
    const { store, settings } = this.#context;
    const covers: Cover[] = [];
    let graph: Graph | undefined;
    for (const window of store.windows.all()) {
      for (const { fromMs, toMs } of occurrences(window.schedule, nowMs - memoryMs(settings.flap))) {
        if (fromMs > nowMs + FRESH_MS) break;
        graph ??= new Graph(store);
        const routerIds = window.routerIds && new Set([...window.routerIds, ...this.behind(window, graph, fromMs)]);
        covers.push({ fromMs, toMs: Math.min(toMs, window.endedMs ?? Infinity), routerIds });
      }
    }
    return covers;
  }
}
