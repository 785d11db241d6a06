import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTask, type ScheduledTask } from 'node-cron';
import type { Context } from '../context.ts';
import type { Part } from '../part.ts';
import { storageFaultOf } from '../store/database.ts';

const HOURLY = '17 * * * *';

/** Every hour, lets each part roll up and prune what it keeps, in small steps. */
export class Upkeep {
  readonly #context: Context;
  readonly #parts: readonly Part[];
  #task: ScheduledTask | undefined;
  #running: Promise<void> | undefined;
  #stopped = false;

  constructor(context: Context, parts: readonly Part[]) {
    this.#context = context;
    this.#parts = parts;
  }

  start(): void {
    const { logger } = this.#context;
    const log = (message: string | Error): void => logger.debug(String(message));
    this.#task = createTask(HOURLY, () => this.run(), { logger: { info: log, warn: log, error: log, debug: log } });
    this.#task.start();
  }

  /** Joins the run that is under way, if there is one. */
  run(): Promise<void> {
    this.#running ??= this.#runSteps().finally(() => {
      this.#running = undefined;
    });
    return this.#running;
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#task?.destroy();
    await this.#running;
  }

  async #runSteps(): Promise<void> {
    for (const _ of this.#steps()) {
      await nextTurn();
      if (this.#stopped) return;
    }
  }

  /** A part that fails does not keep the others from making room. */
  *#steps(): Generator<void> {
    const { store, logger } = this.#context;
    const optimize = (): Iterable<void> => [store.database.optimize()];
    for (const job of [...this.#parts.map((part) => () => part.prune()), optimize]) {
      try {
        yield* job();
      } catch (error) {
        logger.error({ err: error, problem: storageFaultOf(error) }, 'cannot roll up or prune the history');
      }
    }
  }
}
