/**
 * A refused router drops out of the mesh, and a duplicate address upsets links and routes. This keeps what follows from
 * such a cause from raising alerts of its own, in the way that a maintenance window does.
 */
import { Signal } from '../../../core/signal.ts';
import type { TimeRange } from '../../http/time.ts';
import type { Finding } from '../../store/alerts/alerts.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import { memoryMs } from '../flap-score.ts';
import { Graph } from '../graph.ts';
import { namesOf } from '../wording.ts';
import type { Tools } from './tools.ts';

export interface Cause {
  readonly finding: Finding;
  /** The routers that do not work as they should. */
  readonly culpritIds: readonly number[];
  /** Routes through them go astray, so a router can fall silent with all its links up. */
  readonly misleadsRoutes: boolean;
}

/** From the beginning of the trouble until the routers have found it, and from its end until the mesh has healed. */
const LAG_MS = 90_000;

export class Consequences {
  /** More routers are covered, and back in time. */
  readonly changed = new Signal();
  readonly #tools: Tools;
  readonly #spans = new Map<number, TimeRange>();

  constructor(tools: Tools) {
    this.#tools = tools;
  }

  covers(routerId: number, atMs: number): boolean {
    const span = this.#spans.get(routerId);
    return span !== undefined && atMs >= span.fromMs && atMs < span.toMs;
  }

  /** The earliest last answer of a router that fell silent through a cause which was noticed at `sinceMs`. */
  onsetMs(sinceMs: number): number {
    return sinceMs - LAG_MS - this.#tools.settings.calmPollIntervalMs;
  }

  /** Records the finding by way of `record`, with the routers that it has silenced. Their own alerts merge into it. */
  absorb(cause: Cause, record: (finding: Finding) => number): void {
    const { store, book, clock, settings } = this.#tools;
    const { finding, culpritIds, misleadsRoutes } = cause;
    const fromMs = this.onsetMs(finding.sinceMs);
    const silenced = this.#silencedBy(cause, fromMs);
    const silencedIds = silenced.map(({ id }) => id);
    const effect = ` ${namesOf(silenced)} ${silenced.length > 1 ? 'are' : 'is'} unreachable, probably because of this.`;
    const id = record({
      ...finding,
      routerIds: [...new Set([...finding.routerIds, ...silencedIds])],
      summary: finding.summary + (silenced.length > 0 ? effect : ''),
    });

    const nowMs = clock.wallTime();
    for (const [routerId, { toMs }] of this.#spans)
      if (toMs < nowMs - memoryMs(settings.flap)) this.#spans.delete(routerId);
    const covered = new Set([...silencedIds, ...(misleadsRoutes ? culpritIds : [])]);
    const isNews = [...covered].some((routerId) => !this.covers(routerId, nowMs));
    for (const routerId of covered) {
      const earlierMs = this.covers(routerId, nowMs) ? this.#spans.get(routerId)?.fromMs : undefined;
      this.#spans.set(routerId, { fromMs: Math.min(fromMs, earlierMs ?? fromMs), toMs: nowMs + LAG_MS });
    }
    if (isNews) this.changed.emit();
    for (const alert of covered.size > 0 ? store.alerts.allOpen() : []) {
      const isConsequence = alert.kind === 'unreachable' || (misleadsRoutes && alert.kind === 'access-refused');
      if (!isConsequence || alert.sinceMs < fromMs) continue;
      if (book.routerIdsOf(alert).every((routerId) => covered.has(routerId))) book.clear(alert, { mergedInto: id });
    }
  }

  /** The unreachable ones among the culprits and the routers behind them, unless they fell silent long before. */
  #silencedBy({ culpritIds, misleadsRoutes }: Cause, fromMs: number): RouterRecord[] {
    const { store, settings } = this.#tools;
    if (store.routers.countByState().unreachable === 0) return [];
    const graph = new Graph(store);
    const isSilent = (id: number): boolean => graph.routers.get(id)?.state === 'unreachable';
    const seeds = settings.seeds.flatMap((seed) => store.routers.idOf(seed) ?? []);
    const linked = graph.reach(seeds, ({ state }) => state === 'up');
    // A sender that is still part of the mesh has only relayed what was refused.
    const isAtFault = (id: number): boolean => misleadsRoutes || isSilent(id) || !linked.has(id);
    const culprits = new Set(culpritIds.filter((id) => graph.routers.has(id) && isAtFault(id)));
    const around = (roots: number[], avoided: ReadonlySet<number>): Set<number> =>
      graph.reach(roots, ({ state, sinceMs }, toId) => (state === 'up' || sinceMs >= fromMs) && !avoided.has(toId));
    const spared = around(
      seeds.filter((id) => !culprits.has(id)),
      culprits,
    );
    return [...new Set([...around([...culprits], spared), ...(misleadsRoutes ? linked : [])])]
      .filter((id) => isSilent(id) && (culprits.has(id) || (graph.router(id).lastPollMs ?? 0) >= fromMs))
      .sort((a, b) => a - b)
      .map((id) => graph.router(id));
  }
}
