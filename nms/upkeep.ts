import { setImmediate as nextTurn } from 'node:timers/promises';
import { createTask, type ScheduledTask } from 'node-cron';
import type { Context } from './context.ts';
import type { Inventory } from './inventory/inventory.ts';

const HOURLY = '17 * * * *';

/** Few enough that polls and requests hardly notice a step. */
const ROWS_PER_STEP = 2000;

/** Removes what is older than the retention, in small steps. */
export class Upkeep {
  readonly #context: Context;
  readonly #inventory: Inventory;
  #task: ScheduledTask | undefined;
  #running: Promise<void> | undefined;
  #stopped = false;

  constructor(context: Context, inventory: Inventory) {
    this.#context = context;
    this.#inventory = inventory;
  }

  start(): void {
    const { logger } = this.#context;
    const log = (message: string | Error): void => logger.debug(String(message));
    this.#task = createTask(HOURLY, () => this.run(), { logger: { info: log, warn: log, error: log, debug: log } });
    this.#task.start();
  }

  /** Joins the run that is under way, if there is one. */
  run(): Promise<void> {
    this.#running ??= this.#runSteps()
      .catch((error) => this.#context.logger.error({ err: error }, 'cannot prune the history'))
      .finally(() => {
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

  *#steps(): Generator<void> {
    const { store, clock, settings } = this.#context;
    const beforeMs = clock.wallTime() - settings.retentionMs;
    for (const id of store.routers.ids()) {
      while (store.history.prune(id, beforeMs, ROWS_PER_STEP) + store.outages.prune(id, beforeMs, ROWS_PER_STEP) > 0)
        yield;
      store.sightings.pruneAdjacencies(id, beforeMs);
      store.links.prune(id, beforeMs);
      yield;
    }
    for (const id of store.routers.forgotten(beforeMs)) {
      if (!this.#inventory.isSeed(id)) this.#inventory.remove(id);
    }
    while (store.alerts.prune(beforeMs, ROWS_PER_STEP) > 0) yield;
    store.optimize();
  }
}
