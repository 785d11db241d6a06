/** Proposes changes from the history (Herberg 2011, §9.5). It only reads: a person has to post what it proposes. */
import { after } from '../../core/clock.ts';
import { explain, mapPooled } from '../changes/jobs.ts';
import { numberIn } from '../changes/parameters.ts';
import type { Snapshots } from '../changes/snapshots.ts';
import type { Context } from '../context.ts';
import type { Advice, AdviceList } from '../http/api.ts';
import { iso } from '../http/time.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { find, named } from './findings.ts';
import { adviseOnFlapping } from './flapping.ts';
import { adviseOnBusy, adviseOnCalm } from './intervals.ts';
import { Lookup } from './lookup.ts';
import { averageQualities } from './qualities.ts';

const LONGEST_WAIT_MS = 10_000;
/** So that a page that keeps asking for advice does not keep a silent router's path busy. */
const ASK_AGAIN_AFTER_MS = 30_000;

export class Advisor {
  readonly #context: Context;
  readonly #snapshots: Snapshots;
  readonly #failedMs = new Map<number, number>();
  #reading: Promise<unknown> | undefined;

  constructor(context: Context, snapshots: Snapshots) {
    this.#context = context;
    this.#snapshots = snapshots;
    context.events.answered.on(({ id }, observation) => averageQualities(context.store, id, observation));
    context.events.removing.on((id) => this.#failedMs.delete(id));
  }

  async advise(fromMs: number): Promise<AdviceList> {
    const { clock } = this.#context;
    let { advice, lookup } = this.#think(fromMs);
    const due = [...lookup.unread].filter(
      ({ id }) => clock.now() >= (this.#failedMs.get(id) ?? -Infinity) + ASK_AGAIN_AFTER_MS,
    );
    if (due.length > 0) {
      await this.#read(due);
      ({ advice, lookup } = this.#think(fromMs));
    }
    return { from: iso(fromMs), advice, postponed: [...lookup.changing, ...lookup.unread].map(named) };
  }

  async idle(): Promise<void> {
    await this.#reading;
  }

  #think(fromMs: number): { advice: Advice[]; lookup: Lookup } {
    const relays = (id: number): boolean => numberIn(this.#snapshots.recall(id)?.settings ?? [], 'willRouting') !== 0;
    const findings = find(this.#context, fromMs, relays);
    const lookup = new Lookup(this.#context.store, this.#snapshots, findings);
    const advice = [adviseOnFlapping, adviseOnBusy, adviseOnCalm].flatMap((advise) => advise(findings, lookup));
    return { advice, lookup };
  }

  /** What takes longer than a user would wait goes on, and serves the next request. */
  #read(routers: readonly RouterRecord[]): Promise<void> {
    const { clock, logger } = this.#context;
    const readOne = (router: RouterRecord): Promise<unknown> =>
      this.#snapshots
        .read(router)
        .catch((error: unknown) => explain(error) && this.#failedMs.set(router.id, clock.now()));
    this.#reading ??= mapPooled(routers, readOne)
      .catch((error: unknown) => logger.warn({ err: error }, 'parameters could not be read for advice'))
      .finally(() => {
        this.#reading = undefined;
      });
    return new Promise((resolve) => {
      const timer = after(clock, LONGEST_WAIT_MS, resolve);
      void this.#reading?.then(() => resolve(timer.cancel()));
    });
  }
}
