/** Background work, by the id of a router or a change. */
import { after, type Timer } from '../../core/clock.ts';
import { SnmpError } from '../../snmp/client/error.ts';
import type { Context } from '../context.ts';
import { explainFailure } from '../polling/contacts.ts';

const AT_ONCE = 32;
const AFTER_A_FAULT_MS = 15_000;

/** Work for one id waits for the work before it. */
export class Turns {
  readonly #last = new Map<number, Promise<unknown>>();

  take<T>(id: number, work: () => Promise<T>): Promise<T> {
    const result = (this.#last.get(id) ?? Promise.resolve()).then(work);
    const leave = (): void => {
      if (this.#last.get(id) === done) this.#last.delete(id);
    };
    const done = result.then(leave, leave);
    this.#last.set(id, done);
    return result;
  }

  async idle(): Promise<void> {
    while (this.#last.size > 0) await Promise.all(this.#last.values());
  }
}

/** Does what the store says is due, and returns the time until it is to run again, if it is. */
type Step = (id: number) => Promise<number | undefined>;

/** Steps keep nothing in memory, so waking one twice, or after a restart, does no harm. */
export class Jobs {
  readonly #context: Context;
  readonly #step: Step;
  readonly #turns = new Turns();
  readonly #timers = new Map<number, Timer>();
  readonly #queued = new Map<number, Promise<void>>();
  #isStopped = false;

  constructor(context: Context, step: Step) {
    this.#context = context;
    this.#step = step;
  }

  /** Resolves after a step that began no sooner than this call. It never rejects. */
  wake(id: number): Promise<void> {
    const queued = this.#queued.get(id) ?? this.#turns.take(id, () => this.#run(id));
    this.#queued.set(id, queued);
    return queued;
  }

  stop(): Promise<void> {
    this.#isStopped = true;
    for (const timer of this.#timers.values()) timer.cancel();
    return this.#turns.idle();
  }

  async #run(id: number): Promise<void> {
    const { clock, logger } = this.#context;
    this.#queued.delete(id);
    this.#timers.get(id)?.cancel();
    this.#timers.delete(id);
    if (this.#isStopped) return;
    const delayMs = await this.#step(id).catch((error: unknown) => {
      if (!this.#isStopped) logger.error({ err: error }, 'a step of a change failed, and will be tried again');
      return AFTER_A_FAULT_MS;
    });
    if (delayMs === undefined || this.#isStopped) return;
    const timer = after(clock, delayMs, () => this.wake(id));
    this.#timers.set(id, timer);
  }
}

/** A few at a time. If one fails, the others still end before this does. */
export async function mapPooled<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const drain = async (): Promise<void> => {
    for (const [position, item] of queue) results[position] = await work(item);
  };
  const workers = Array.from({ length: Math.min(AT_ONCE, items.length) }, drain);
  await Promise.allSettled(workers);
  await Promise.all(workers);
  return results;
}

/** Why a router did not do as asked. Any other fault is thrown on, a shutdown too: it says nothing of the router. */
export function explain(error: unknown): string {
  const explanation = explainFailure(error);
  if (explanation === undefined || (error instanceof SnmpError && error.kind === 'closed')) throw error;
  return explanation;
}
