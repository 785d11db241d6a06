/** Takes a change through its stages. A stage begins once every router of the one before has been confirmed. */
import type { ChangeRecord } from '../store/changes/changes.ts';
import type { ResultRecord } from '../store/changes/results.ts';
import { Jobs, mapPooled } from './jobs.ts';
import type { Judge, Tools } from './judge.ts';
import type { Draft } from './request.ts';
import { Sender } from './sender.ts';

const RETRY_MS = 5000;
const RECHECK_MS = 60_000;

export const isUnderWay = ({ state }: Pick<ResultRecord, 'state'>): boolean =>
  state === 'waiting' || state === 'sent' || state === 'trial';

export class Rollouts {
  readonly #tools: Tools;
  readonly #judge: Judge;
  readonly #sender: Sender;
  readonly #jobs: Jobs;

  constructor(tools: Tools, judge: Judge) {
    this.#tools = tools;
    this.#judge = judge;
    this.#sender = new Sender(tools, judge);
    this.#jobs = new Jobs(tools, (id) => this.#step(id));
    tools.ledger.moved.on((id) => void this.#jobs.wake(id));
  }

  /** Picks up what an earlier run of the NMS left. */
  resume(): void {
    const { trials, changes } = this.#tools.store;
    for (const routerId of trials.routerIds()) void this.#judge.wake(routerId);
    for (const id of changes.runningIds()) void this.#jobs.wake(id);
  }

  async stop(): Promise<void> {
    await Promise.all([this.#jobs.stop(), this.#judge.stop()]);
  }

  /** Gives the change's id, once its first stage has been sent. */
  async begin({ intent, assignments, reverts }: Draft): Promise<number> {
    const { store, clock, logger } = this.#tools;
    const id = store.transaction(() => {
      const changeId = store.changes.add(clock.wallTime(), intent, reverts);
      for (const assignment of assignments) store.changeResults.add(changeId, assignment);
      if (reverts !== null) store.changeResults.skipWaiting(reverts, 'The change was reverted before its turn.');
      return changeId;
    });
    logger.info({ change: id, by: intent.by, what: intent.summary, routers: assignments.length }, 'a change has begun');
    if (reverts !== null) void this.#jobs.wake(reverts);
    await this.#jobs.wake(id);
    return id;
  }

  /** Leaves out what has not begun, and takes back what is on trial. What has been confirmed stays. */
  async cancel(id: number, by: string): Promise<void> {
    const { store } = this.#tools;
    store.transaction(() => {
      store.changes.cancel(id, by);
      store.changeResults.skipWaiting(id, `${by} cancelled the change.`);
    });
    await mapPooled(store.changeResults.of(id).filter(isUnderWay), ({ routerId }) => this.#judge.wake(routerId));
    await this.#jobs.wake(id);
  }

  async #step(id: number): Promise<number | undefined> {
    const { store } = this.#tools;
    const change = store.changes.byId(id);
    if (change?.state !== 'running') return undefined;
    const due = this.#advance(id).filter(({ state }) => state === 'waiting');
    await mapPooled(due, async (result) => {
      if (!store.changeResults.hasFailure(id)) await this.#sender.send(change, result);
    });
    const open = this.#advance(id);
    if (open.length === 0) return this.#finish(id);
    return open.every(({ state }) => state === 'trial') ? RECHECK_MS : RETRY_MS;
  }

  /** The results of the present stage that are still under way. */
  #advance(id: number): ResultRecord[] {
    const { changes, changeResults, trials } = this.#tools.store;
    for (const result of changeResults.of(id)) {
      if (!isUnderWay(result) || result.state === 'waiting' || trials.of(result.routerId)) continue;
      changeResults.setState(result, 'failed', 'It turned out to be another router, so it was not confirmed.');
    }
    const cancelledBy = changes.byId(id)?.cancelledBy;
    if (cancelledBy) changeResults.skipWaiting(id, `${cancelledBy} cancelled the change.`);
    else if (changeResults.hasFailure(id)) changeResults.skipWaiting(id, 'The roll-out stopped before its turn.');
    const open = changeResults.of(id).filter(isUnderWay);
    return open.filter(({ stage }) => stage === open[0]?.stage);
  }

  #finish(id: number): undefined {
    const { store, clock, logger } = this.#tools;
    const { cancelledBy } = store.changes.byId(id) as ChangeRecord;
    const state = cancelledBy ? 'cancelled' : store.changeResults.hasFailure(id) ? 'stopped' : 'done';
    store.changes.finish(id, state, clock.wallTime());
    logger[state === 'stopped' ? 'warn' : 'info']({ change: id, state }, 'a change has ended');
  }
}
