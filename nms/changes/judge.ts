/** Sees each trial to its end: confirms it once the router and its witnesses answer, or else has it taken back. */
import { meshwardenTrialId, meshwardenTrialState } from '../../mibs/meshwarden/index.ts';
import { SnmpError } from '../../snmp/client/error.ts';
import { varbindOf } from '../../snmp/typed.ts';
import type { Context } from '../context.ts';
import type { Difference } from '../http/api.ts';
import type { Contacts } from '../polling/contacts.ts';
import type { TrialRecord } from '../store/changes/trials.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { explain, Jobs, type Turns } from './jobs.ts';
import { describeResult, type Ledger, listNames } from './ledger.ts';
import { varbindsFor } from './parameters.ts';
import { asFound, covers, fulfils, NO_TRIAL, ordersToUndo, planFor } from './plan.ts';
import { readTrial, type Snapshot, type Snapshots, type TrialStatus } from './snapshots.ts';
import type { Witnesses } from './witnesses.ts';
import { writeTo } from './write.ts';

export interface Tools extends Context {
  readonly contacts: Contacts;
  readonly snapshots: Snapshots;
  readonly witnesses: Witnesses;
  readonly ledger: Ledger;
  /** By router id: only one conversation about a router's trial at a time. */
  readonly turns: Turns;
}

const RETRY_MS = 3000;
const RETRY_UNKNOWN_MS = 60_000;
/** The router starts its timer when the SET arrives, which retries may have delayed. */
const LATENESS_MS = 30_000;

export function onTrialMessage(differences: readonly Difference[], { id }: TrialRecord): string {
  const terms = id === null ? NO_TRIAL : 'It is on trial, and undoes itself unless the router stays within reach.';
  return `${describeResult(differences)} ${terms}`;
}

export class Judge {
  readonly #tools: Tools;
  readonly #jobs: Jobs;

  constructor(tools: Tools) {
    this.#tools = tools;
    this.#jobs = new Jobs(tools, (routerId) => tools.turns.take(routerId, () => this.#step(routerId)));
  }

  wake(routerId: number): Promise<void> {
    return this.#jobs.wake(routerId);
  }

  stop(): Promise<void> {
    return this.#jobs.stop();
  }

  /** Why the router's trial is to be taken back, if a change in it was cancelled. */
  cancellation(routerId: number): string | undefined {
    const { changes, changeResults } = this.#tools.store;
    const members = changeResults.onTrial(routerId).map(({ changeId }) => changes.byId(changeId));
    const cancelled = members.find((change) => change?.cancelledBy);
    return cancelled && `${cancelled.cancelledBy} cancelled change ${cancelled.id}.`;
  }

  /** Brings the record in line with what the router shows: SETs whose answer was lost, and a trial that is over. */
  catchUp(routerId: number, { settings, trial: status }: Snapshot): void {
    const { store, ledger } = this.#tools;
    const trial = store.trials.of(routerId);
    if (!trial) return;
    const isOurs = status !== undefined && status.id === trial.id;
    store.transaction(() => {
      if (isOurs && status.state === 'reverted') return this.#end(routerId, 'undone', this.#whyUndone(routerId, trial));
      // Each SET finds those before it settled, so only the last can be in doubt.
      const last = store.changeResults.onTrial(routerId).at(-1);
      if (last && last.state !== 'trial' && !(isOurs && trial.confirming)) {
        const sent = last.orders.filter((order) => last.differences.some((difference) => covers(order, difference)));
        if (fulfils(settings, sent)) {
          const differences = asFound(last.differences, settings);
          store.changeResults.setValues(last, { differences, previous: last.previous });
          ledger.put(last, 'trial', onTrialMessage(differences, trial));
        } else ledger.missed(last, 'The router does not have the change: it was lost on the way, or taken back.');
      }
      const members = store.changeResults.onTrial(routerId);
      if (isOurs && status.state === 'confirmed') return this.#end(routerId, 'confirmed');
      if (members.length > 0 && (isOurs || trial.id === null)) return;
      // Another manager's trial, or another device, has taken the place of ours. Only the values can tell.
      if (fulfils(settings, members.at(-1)?.orders ?? [])) this.#end(routerId, 'confirmed');
      else this.#end(routerId, 'undone', 'The router no longer knows of the trial.');
    });
  }

  async #step(routerId: number): Promise<number | undefined> {
    const { store, clock } = this.#tools;
    const [router, trial] = [store.routers.byId(routerId), store.trials.of(routerId)];
    if (!router || !trial) return undefined;
    const isSure = store.changeResults.onTrial(routerId).at(-1)?.state === 'trial';
    const waitMs = trial.checkMs - clock.wallTime();
    if (waitMs > 0 && isSure && !this.cancellation(routerId)) return waitMs;
    try {
      await this.#check(router, trial, isSure);
      return RETRY_MS;
    } catch (error) {
      return this.#onSilence(routerId, explain(error));
    }
  }

  async #check(router: RouterRecord, trial: TrialRecord, isSure: boolean): Promise<void> {
    const { store, clock, contacts, snapshots, witnesses } = this.#tools;
    const status = await readTrial(contacts.targetOf(router));
    if (!isSure || !isRunning(trial, status)) this.catchUp(router.id, await snapshots.read(router));
    if (!store.trials.of(router.id)) return;
    const cancellation = this.cancellation(router.id);
    if (cancellation) return this.#takeBack(router, trial, cancellation);
    // The router's own timer has the last word: the SET may have come late, or this machine's clock may have jumped.
    const graceMs = trial.deadlineMs - trial.checkMs;
    if (clock.wallTime() < trial.checkMs || (status?.leftMs ?? 0) > graceMs + 2000) return;

    const missing = await witnesses.missing(trial.witnesses);
    const doubt = missing.length > 0 ? `With the change, ${listNames(missing)} could not be reached.` : undefined;
    // A witness may be back only because the trial has just run out, so an earlier doubt is kept for the log.
    const checked = { ...trial, witnesses: missing.map(({ id }) => id), doubt: doubt ?? trial.doubt };
    store.trials.put(router.id, checked);
    if (doubt && trial.id === null && clock.wallTime() >= trial.deadlineMs) return this.#takeBack(router, trial, doubt);
    if (doubt || this.cancellation(router.id)) return;
    store.trials.put(router.id, { ...checked, confirming: true });
    if (trial.id === null || (await this.#tell(router, trial.id, 'confirmed'))) this.#end(router.id, 'confirmed');
  }

  async #takeBack(router: RouterRecord, trial: TrialRecord, reason: string): Promise<void> {
    if (trial.id === null) await this.#writeBack(router);
    else if (!(await this.#tell(router, trial.id, 'reverted'))) return;
    this.#end(router.id, 'undone', reason);
    await this.#tools.snapshots.read(router);
  }

  /** One SET, in which each parameter gets the value that it had before the first change. */
  async #writeBack(router: RouterRecord): Promise<void> {
    const { store, contacts, snapshots } = this.#tools;
    const differences = store.changeResults.onTrial(router.id).flatMap((member) => member.differences);
    const orders = ordersToUndo(differences).map(({ expected: _, ...order }) => order);
    const firsts = orders.filter((order) => orders.find((other) => covers(other, order)) === order);
    const { edits } = planFor(await snapshots.read(router), firsts);
    if (edits.length > 0) await writeTo(contacts, router, varbindsFor(edits));
  }

  #onSilence(routerId: number, reason: string): number | undefined {
    const { store, clock, ledger } = this.#tools;
    const trial = store.trials.of(routerId);
    if (!trial) return undefined;
    const doubt = trial.doubt ?? `${reason} So the change could not be confirmed.`;
    if (clock.wallTime() < trial.deadlineMs + LATENESS_MS) {
      store.trials.put(routerId, { ...trial, doubt });
      return RETRY_MS;
    }
    if (trial.id !== null && !trial.confirming) {
      this.#end(routerId, 'undone', this.#whyUndone(routerId, { ...trial, doubt }));
      return undefined;
    }
    const message =
      trial.id === null
        ? `${reason} ${NO_TRIAL} It may need a visit.`
        : `${reason} The confirmation was sent, but may not have arrived.`;
    for (const member of store.changeResults.onTrial(routerId)) ledger.put(member, 'unknown', message);
    return RETRY_UNKNOWN_MS;
  }

  #whyUndone(routerId: number, { doubt, deadlineMs }: TrialRecord): string {
    const isLate = this.#tools.clock.wallTime() >= deadlineMs;
    const plain = isLate
      ? 'The NMS was not there to confirm it in time.'
      : 'The router ended the trial, as a restart does.';
    return this.cancellation(routerId) ?? doubt ?? plain;
  }

  /** False if the trial has just ended otherwise. The next step finds out how. */
  async #tell(router: RouterRecord, id: number, state: 'confirmed' | 'reverted'): Promise<boolean> {
    const varbinds = [varbindOf(meshwardenTrialState, [0], state), varbindOf(meshwardenTrialId, [0], id)];
    try {
      await writeTo(this.#tools.contacts, router, varbinds);
      return true;
    } catch (error) {
      if (error instanceof SnmpError && error.status === 'inconsistentValue') return false;
      throw error;
    }
  }

  #end(routerId: number, state: 'confirmed' | 'undone', reason?: string): void {
    const { store, ledger, snapshots } = this.#tools;
    store.transaction(() => {
      const members = store.changeResults.onTrial(routerId);
      const caveat = store.trials.of(routerId)?.id === null ? ' No trial was possible, but it still answers.' : '';
      const shared =
        members.length > 1 ? ` Changes ${members.map(({ changeId }) => changeId).join(', ')} shared the trial.` : '';
      for (const member of members) {
        const undone = `${reason} The earlier values are back.${shared}`;
        ledger.put(member, state, state === 'undone' ? undone : describeResult(member.differences) + caveat);
      }
      store.trials.put(routerId, undefined);
    });
    if (state === 'undone') snapshots.forget(routerId);
  }
}

function isRunning({ id }: TrialRecord, status: TrialStatus | undefined): boolean {
  return id === null || (status?.id === id && status.state === 'running');
}
