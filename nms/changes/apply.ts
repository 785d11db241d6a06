/** Applies a change to routers over SNMP, and logs what became of it on each. */
import { formatDuration } from '../../core/duration.ts';
import { nhdpHelloInterval } from '../../mibs/nhdp/index.ts';
import { SnmpError } from '../../snmp/client/error.ts';
import type { SnmpTarget } from '../../snmp/client/types.ts';
import { varbindOf } from '../../snmp/typed.ts';
import type { ErrorStatus } from '../../snmp/value.ts';
import { readInterfaces } from '../collect/standard/description.ts';
import type { Context } from '../context.ts';
import type { ChangeRequest, RouterInterface } from '../http/api.ts';
import { type Contacts, explainFailure } from '../polling/contacts.ts';
import type { ChangeRecord, Verdict } from '../store/changes/changes.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';

type Parameters = ChangeRequest['set'];

const ROUTERS_AT_ONCE = 32;

const READ_ONLY = 'The SNMP user may not change this router.';
const REFUSALS: Partial<Record<ErrorStatus, string>> = {
  inconsistentValue: 'The value conflicts with a parameter that is set on the router, such as H_HOLD_TIME.',
  wrongValue: 'The router does not accept this value.',
  noAccess: READ_ONLY,
  notWritable: READ_ONLY,
  authorizationError: READ_ONLY,
};

const UNCONFIRMED = 'The change was sent, but no answer came. It may have been applied.';

export class Changer {
  readonly #context: Context;
  readonly #contacts: Contacts;
  readonly #running = new Set<Promise<unknown>>();

  constructor(context: Context, contacts: Contacts) {
    this.#context = context;
    this.#contacts = contacts;
  }

  apply(routers: readonly RouterRecord[], set: Parameters): Promise<ChangeRecord> {
    const change = this.#applyToAll(routers, set);
    this.#running.add(change);
    return change.finally(() => this.#running.delete(change));
  }

  /** Resolves once the changes that are under way have been logged. */
  async idle(): Promise<void> {
    await Promise.allSettled(this.#running);
  }

  async #applyToAll(routers: readonly RouterRecord[], set: Parameters): Promise<ChangeRecord> {
    const { store, clock, logger } = this.#context;
    const atMs = clock.wallTime();
    const id = store.transaction(() => {
      const changeId = store.changes.add(atMs, set);
      const untried: Verdict = { outcome: 'failed', message: 'The change has not been sent.', previous: [] };
      for (const router of routers) store.changes.putResult(changeId, router.id, untried);
      return changeId;
    });
    const queue = routers.values();
    const work = async (): Promise<void> => {
      for (const router of queue) {
        const log = (verdict: Verdict): void => store.changes.putResult(id, router.id, verdict);
        log(await this.#applyTo(router, set, log));
      }
    };
    await Promise.all(Array.from({ length: ROUTERS_AT_ONCE }, work));
    const results = store.changes.resultsOf(id);
    const applied = results.filter(({ outcome }) => outcome === 'applied').length;
    logger.info({ change: id, set, routers: results.length, applied }, 'a change was made');
    return { id, atMs, set, results };
  }

  async #applyTo(
    router: RouterRecord,
    { helloInterval }: Parameters,
    log: (verdict: Verdict) => void,
  ): Promise<Verdict> {
    let target: SnmpTarget;
    let interfaces: RouterInterface[];
    try {
      target = this.#contacts.targetOf(router);
      interfaces = await readInterfaces(target);
    } catch (error) {
      return { outcome: 'failed', message: explain(error), previous: [] };
    }
    if (interfaces.length === 0) return { outcome: 'failed', message: 'It has no MANET interface.', previous: [] };

    const previous = interfaces.map(({ name, helloIntervalMs }) => ({
      interface: name,
      helloInterval: helloIntervalMs,
    }));
    const unconfirmed: Verdict = { outcome: 'unconfirmed', message: UNCONFIRMED, previous };
    // Logged first, so that the old values survive if the NMS dies now.
    log(unconfirmed);
    let acknowledged = true;
    try {
      await target.set(interfaces.map(({ index }) => varbindOf(nhdpHelloInterval, [index], helloInterval)));
    } catch (error) {
      const message = explain(error);
      if (error instanceof SnmpError && error.status) {
        return { outcome: 'refused', message: REFUSALS[error.status] ?? message, previous };
      }
      acknowledged = false;
    }
    const now = await this.#readBack(router, target);
    const shown = now.length > 0 && now.every(({ helloIntervalMs }) => helloIntervalMs === helloInterval);
    if (!acknowledged && !shown) return unconfirmed;
    return { outcome: 'applied', message: `HELLO_INTERVAL is now ${formatDuration(helloInterval)}.`, previous };
  }

  /** Also stores the parameters that followed the change. Empty if the router does not answer. */
  async #readBack(router: RouterRecord, target: SnmpTarget): Promise<RouterInterface[]> {
    try {
      const interfaces = await readInterfaces(target);
      this.#context.store.routers.setInterfaces(router.id, interfaces);
      return interfaces;
    } catch (error) {
      if (error instanceof SnmpError) return [];
      throw error;
    }
  }
}

function explain(error: unknown): string {
  const explanation = explainFailure(error);
  if (explanation === undefined) throw error;
  return explanation;
}
