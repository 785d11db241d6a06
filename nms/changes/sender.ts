/** Puts a change on one router, as a trial. */
import { meshwardenTrialId, meshwardenTrialTime } from '../../mibs/meshwarden/index.ts';
import { SnmpError } from '../../snmp/client/error.ts';
import { varbindOf } from '../../snmp/typed.ts';
import type { ErrorStatus, Varbind } from '../../snmp/value.ts';
import { UnusableAnswer } from '../collect/observation.ts';
import type { ChangeRecord } from '../store/changes/changes.ts';
import type { ResultKey, ResultRecord } from '../store/changes/results.ts';
import type { TrialRecord } from '../store/changes/trials.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { infoOf, showTime } from './catalog.ts';
import { explain } from './jobs.ts';
import { type Judge, onTrialMessage, type Tools } from './judge.ts';
import { publicName, varbindsFor } from './parameters.ts';
import { differencesBetween, LONGEST_BITE_MS, ordersLeft, type Plan, planFor, slowestNeighborMs } from './plan.ts';
import { riskOf } from './risk.ts';
import type { Snapshot } from './snapshots.ts';
import { isOtherDevice, writeTo } from './write.ts';

/** The least time that the NMS has to confirm in, over a lossy path or across its own restart. */
const LEAST_GRACE_MS = 60_000;

const OTHER_DEVICE = 'Another device answers at its address. It can be changed once it has been polled.';

const READ_ONLY: readonly ErrorStatus[] = ['noAccess', 'notWritable', 'authorizationError'];

interface Attempt {
  readonly router: RouterRecord;
  readonly result: ResultRecord;
  readonly snapshot: Snapshot;
  readonly plan: Plan;
}

export class Sender {
  readonly #tools: Tools;
  readonly #judge: Judge;

  constructor(tools: Tools, judge: Judge) {
    this.#tools = tools;
    this.#judge = judge;
  }

  send(change: ChangeRecord, key: ResultKey): Promise<void> {
    const { store, turns, ledger } = this.#tools;
    return turns.take(key.routerId, async () => {
      const [router, result] = [store.routers.byId(key.routerId), store.changeResults.get(key)];
      if (!router || result?.state !== 'waiting') return;
      try {
        await this.#prepare(change, router, result);
      } catch (error) {
        const reason = explain(error);
        if (store.changeResults.get(key)?.state === 'waiting') ledger.missed(result, reason);
      }
    });
  }

  async #prepare(change: ChangeRecord, router: RouterRecord, result: ResultRecord): Promise<void> {
    const { store, contacts, snapshots, witnesses, ledger } = this.#tools;
    const isWanted = (): boolean => store.changeResults.get(result)?.state === 'waiting';
    const snapshot = await snapshots.read(router);
    if (isOtherDevice(contacts, router)) throw new UnusableAnswer(OTHER_DEVICE);
    this.#judge.catchUp(router.id, snapshot);
    if (!isWanted()) return;
    const obstacle = this.#obstacle(router.id, snapshot);
    if (obstacle) return ledger.missed(result, obstacle);

    // A slow roll-out must not overwrite what was asked for after it.
    const later = store.changeResults.after(result).flatMap(({ orders }) => orders);
    const orders = ordersLeft(snapshot.settings, result.orders, later);
    if (orders.length === 0) return ledger.put(result, 'skipped', 'A later change has set the same parameters.');

    const plan = planFor(snapshot, orders, { ...change, slowestNeighborMs: slowestNeighborMs(this.#tools, router.id) });
    const previous = snapshot.settings
      .filter(({ name }) => name === 'helloIntervalMs')
      .map(({ interfaceName = '', value }) => ({ interface: interfaceName, helloInterval: Number(value) }));
    store.changeResults.setValues(result, { differences: plan.differences, previous });
    if (plan.problem) return ledger.put(result, 'refused', plan.problem);
    if (plan.differences.length === 0 && !store.trials.of(router.id) && (plan.isExact || !snapshot.trial)) {
      return ledger.put(result, 'unchanged', 'It had those values already.');
    }
    const others = plan.endangersOthers ? await witnesses.chooseFor(router.id) : [];
    if (isWanted()) await this.#begin({ router, result: { ...result, orders, previous }, snapshot, plan }, others);
  }

  #obstacle(routerId: number, { trial }: Snapshot): string | undefined {
    if (this.#tools.store.trials.of(routerId)) {
      return this.#judge.cancellation(routerId) && 'An earlier change is still being taken back.';
    }
    if (trial?.state !== 'running') return undefined;
    return `It is trying out someone else’s change for another ${showTime(trial.leftMs)}.`;
  }

  async #begin(attempt: Attempt, others: readonly number[]): Promise<void> {
    const { router, result, snapshot, plan } = attempt;
    const { store, clock, ledger, snapshots } = this.#tools;
    const joined = store.trials.of(router.id);
    const base = {
      id: joined?.id ?? newTrialId(snapshot, clock.wallTime()),
      witnesses: [...new Set([...(joined?.witnesses ?? []), ...others])],
    };
    const trial = { ...base, ...this.#timesFor(plan.biteMs, joined) };
    store.transaction(() => {
      store.trials.put(router.id, trial);
      // The judge holds the router to these if an answer is lost.
      store.changeResults.setOrders(result, result.orders);
      store.changeResults.setSent(result, clock.wallTime());
      ledger.put(result, 'sent', 'The change was sent, but no answer has come. It may have been applied.');
    });
    void this.#judge.wake(router.id);
    try {
      await this.#set(router, varbindsFor(plan.edits), trial);
    } catch (error) {
      const reason = explain(error);
      if (!(error instanceof SnmpError) || !error.status) return;
      return store.transaction(() => {
        store.trials.put(router.id, joined);
        store.changeResults.setSent(result, null);
        ledger.put(result, 'refused', describeRefusal(error, plan) ?? reason);
      });
    }
    ledger.put(result, 'trial', onTrialMessage(plan.differences, trial));
    if (plan.isExact) snapshots.remember(router.id, { ...snapshot, settings: plan.after });
    else await this.#readBack(attempt, trial);
  }

  /** What only the router knew may take longer to bite than was foreseen. */
  async #readBack({ router, result, snapshot, plan }: Attempt, trial: TrialRecord): Promise<void> {
    const { store, snapshots, ledger } = this.#tools;
    const { settings } = await snapshots.read(router);
    const differences = differencesBetween(snapshot.settings, settings, plan.edits);
    store.changeResults.setValues(result, { differences, previous: result.previous });
    ledger.put(result, 'trial', onTrialMessage(differences, trial));
    const { biteMs } = riskOf(snapshot.settings, settings, slowestNeighborMs(this.#tools, router.id));
    if (biteMs <= plan.biteMs) return;
    const longer = { ...trial, ...this.#timesFor(Math.min(biteMs, LONGEST_BITE_MS), trial) };
    store.trials.put(router.id, longer);
    if (trial.id !== null) await this.#set(router, [], longer);
  }

  #timesFor(biteMs: number, running: TrialRecord | undefined): Pick<TrialRecord, 'checkMs' | 'deadlineMs'> {
    const nowMs = this.#tools.clock.wallTime();
    const waitMs = Math.max(biteMs, (running?.checkMs ?? 0) - nowMs);
    return { checkMs: nowMs + waitMs, deadlineMs: nowMs + waitMs + Math.max(LEAST_GRACE_MS, waitMs) };
  }

  async #set(router: RouterRecord, varbinds: readonly Varbind[], { id, deadlineMs }: TrialRecord): Promise<void> {
    const { contacts, clock } = this.#tools;
    const seconds = Math.ceil((deadlineMs - clock.wallTime()) / 1000);
    const asTrial =
      id === null ? [] : [varbindOf(meshwardenTrialTime, [0], seconds), varbindOf(meshwardenTrialId, [0], id)];
    await writeTo(contacts, router, [...varbinds, ...asTrial]);
  }
}

/** Unlike the router's last, and unlikely to be another manager's. */
function newTrialId({ trial }: Snapshot, wallTimeMs: number): number | null {
  const id = 1 + (Math.floor(wallTimeMs) % 2 ** 30);
  return trial ? id + Number(id === trial.id) : null;
}

function describeRefusal({ status, index }: SnmpError, { edits, conflict }: Plan): string | undefined {
  const [setting] = edits[index - 1] ?? [];
  const subject = setting ? infoOf(publicName(setting.name)).rfcName : 'the change';
  if (status && READ_ONLY.includes(status)) return 'The SNMP user may not change this router.';
  if (status === 'wrongValue') return `The router does not accept this value for ${subject}.`;
  if (status === 'commitFailed') return 'The router could not save the change. Its disk may be full.';
  if (status !== 'inconsistentValue') return undefined;
  return `The router says that ${subject} conflicts with its other settings.${conflict ? ` ${conflict}` : ''}`;
}
