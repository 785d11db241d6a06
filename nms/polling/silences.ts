import type { Context } from '../context.ts';
import type { Failure, RouterState } from '../http/api.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { backOffMs, INTERVALS_PER_PROBE, nextTurnMs } from './pace.ts';
import type { Plan } from './scheduler.ts';

const MISSES_UNTIL_UNREACHABLE = 3;

/** A router that has failed this often and never answered has no agent, so news of it is no reason to try again. */
const MISSES_UNTIL_HOPELESS = 8;

/** Why a poll failed. */
export interface Reason {
  readonly problem: string;
  readonly failure: Failure;
}

/** An answer that was of no use, and the polls that have had none since. */
interface Refusal extends Reason {
  readonly silentPolls: number;
  readonly silentSinceMs?: number;
}

interface Miss extends Reason {
  readonly state: RouterState;
  readonly silentMs: number;
  readonly plan: Plan;
}

interface Silence {
  readonly sinceMs: number;
  misses: number;
  /** Like `misses`, but it starts again when there is news of the router. */
  backOffs: number;
  refusal: Refusal | undefined;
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
  resume(router: RouterRecord): Plan {
    const { id, state, foundMs } = router;
    const { clock, settings } = this.#context;
    const probeMs = INTERVALS_PER_PROBE * settings.pollIntervalMs;
    if (state === 'unmanaged' && clock.wallTime() - foundMs > probeMs) {
      this.#silences.set(id, {
        sinceMs: clock.now(),
        misses: MISSES_UNTIL_HOPELESS,
        backOffs: Infinity,
        refusal: refusalOf(router),
      });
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
  miss(router: RouterRecord, expected: boolean, startMs: number, reason: Reason): Miss {
    const { clock, settings } = this.#context;
    const { pollIntervalMs, unreachableAfterMs } = settings;
    const silence = this.#silences.get(router.id) ?? {
      sinceMs: startMs,
      misses: 0,
      backOffs: 0,
      refusal: refusalOf(router),
    };
    this.#silences.set(router.id, silence);
    silence.misses++;
    silence.backOffs++;
    const silentMs = clock.now() - silence.sinceMs;
    const overdue = silence.misses >= MISSES_UNTIL_UNREACHABLE && silentMs >= unreachableAfterMs;
    const state = expected && overdue ? 'unreachable' : router.state;
    silence.refusal =
      reason.failure === 'silence' ? this.#outlast(router, silence.refusal, startMs) : refusalOf(reason);
    const waitMs = backOffMs(expected ? 'unreachable' : 'unmanaged', silence.backOffs, pollIntervalMs);
    // Whether one that refused has died is to be settled soon.
    const longestMs = silence.refusal?.silentPolls ? pollIntervalMs : Infinity;
    const dueMs =
      state === 'up' ? nextTurnMs(router.id, clock.now(), pollIntervalMs) : clock.now() + Math.min(waitMs, longestMs);
    const { problem, failure } = silence.refusal ?? reason;
    return { state, silentMs, problem, failure, plan: { dueMs, lane: expected ? 'silent' : 'probe' } };
  }

  /** A refusal is a sign of life. It stands until the router has been silent at every address, and for long enough. */
  #outlast({ id }: RouterRecord, refusal: Refusal | undefined, startMs: number): Refusal | undefined {
    if (!refusal) return undefined;
    const { store, clock, settings } = this.#context;
    const { silentSinceMs = startMs } = refusal;
    const silentPolls = refusal.silentPolls + 1;
    const enough = Math.max(MISSES_UNTIL_UNREACHABLE, store.routers.addressesOf(id).length);
    const overdue = silentPolls >= enough && clock.now() - silentSinceMs >= settings.unreachableAfterMs;
    return overdue ? undefined : { ...refusal, silentPolls, silentSinceMs };
  }
}

function refusalOf({ problem, failure }: Pick<RouterRecord, 'problem' | 'failure'>): Refusal | undefined {
  if (problem === null || failure === null || failure === 'silence' || failure === 'off-limits') return undefined;
  return { problem, failure, silentPolls: 0 };
}
