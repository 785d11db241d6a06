import type { Context } from '../context.ts';
import type { RouterState } from '../http/api.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { backOffMs, INTERVALS_PER_PROBE, nextTurnMs } from './pace.ts';
import type { Plan } from './scheduler.ts';

const MISSES_UNTIL_UNREACHABLE = 3;

/** A router that has failed this often and never answered has no agent, so news of it is no reason to try again. */
const MISSES_UNTIL_HOPELESS = 8;

interface Silence {
  readonly sinceMs: number;
  misses: number;
  /** Like `misses`, but it starts again when there is news of the router. */
  backOffs: number;
}

/** Keeps count of failed polls, and says what follows from them. */
export class Silences {
  readonly #context: Context;
  readonly #silences = new Map<number, Silence>();

  constructor(context: Context) {
    this.#context = context;
  }

  missesOf(id: number): number {
    return this.#silences.get(id)?.misses ?? 0;
  }

  end(id: number): void {
    this.#silences.delete(id);
  }

  /** The first poll after the NMS has started. What has long been without an agent is not searched anew. */
  resume({ id, state, foundMs }: RouterRecord): Plan {
    const { clock, settings } = this.#context;
    const probeMs = INTERVALS_PER_PROBE * settings.pollIntervalMs;
    if (state === 'unmanaged' && clock.wallTime() - foundMs > probeMs) {
      this.#silences.set(id, { sinceMs: clock.now(), misses: MISSES_UNTIL_HOPELESS, backOffs: Infinity });
      return { dueMs: nextTurnMs(id, clock.now(), probeMs), lane: 'probe' };
    }
    const lane = ({ up: 'live', unreachable: 'silent', unmanaged: 'new' } as const)[state];
    return { dueMs: nextTurnMs(id, clock.now(), settings.pollIntervalMs), lane };
  }

  /** There is news of the router. Returns the poll that this calls for, if any. */
  revive(id: number): Plan | undefined {
    const silence = this.#silences.get(id);
    if (!silence) return undefined;
    const unmanaged = this.#context.store.routers.byId(id)?.state === 'unmanaged';
    if (unmanaged && silence.misses >= MISSES_UNTIL_HOPELESS) return undefined;
    silence.backOffs = 0;
    return { dueMs: this.#context.clock.now(), lane: unmanaged ? 'new' : 'silent' };
  }

  /** A poll that began at `startMs` has failed. `expected`: the router is known to have an agent. */
  miss(router: RouterRecord, expected: boolean, startMs: number): { state: RouterState; silentMs: number; plan: Plan } {
    const { clock, settings } = this.#context;
    const { pollIntervalMs, unreachableAfterMs } = settings;
    const silence = this.#silences.get(router.id) ?? { sinceMs: startMs, misses: 0, backOffs: 0 };
    this.#silences.set(router.id, silence);
    silence.misses++;
    silence.backOffs++;
    const silentMs = clock.now() - silence.sinceMs;
    const overdue = silence.misses >= MISSES_UNTIL_UNREACHABLE && silentMs >= unreachableAfterMs;
    const state = expected && overdue ? 'unreachable' : router.state;
    const dueMs =
      state === 'up'
        ? nextTurnMs(router.id, clock.now(), pollIntervalMs)
        : clock.now() + backOffMs(expected ? 'unreachable' : 'unmanaged', silence.backOffs, pollIntervalMs);
    return { state, silentMs, plan: { dueMs, lane: expected ? 'silent' : 'probe' } };
  }
}
