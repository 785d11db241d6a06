/** Reads routers' parameters, and remembers the last reading of each. */
import { meshwardenTrialId, meshwardenTrialState, meshwardenTrialTime } from '../../mibs/meshwarden/index.ts';
import { getValues } from '../../snmp/client/read.ts';
import type { SnmpTarget } from '../../snmp/client/types.ts';
import type { Context } from '../context.ts';
import type { Contacts } from '../polling/contacts.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { numberIn, readSettings, type Setting } from './parameters.ts';

/** The router's latest trial, whoever began it. */
export interface TrialStatus {
  readonly id: number;
  readonly state: 'none' | 'running' | 'confirmed' | 'reverted';
  readonly leftMs: number;
}

export interface Snapshot {
  readonly settings: readonly Setting[];
  /** Undefined for an agent without MESHWARDEN-MIB. */
  readonly trial: TrialStatus | undefined;
}

const FRESH_FOR_MS = 3_600_000;

export async function readTrial(target: SnmpTarget): Promise<TrialStatus | undefined> {
  const objects = { id: meshwardenTrialId, state: meshwardenTrialState, seconds: meshwardenTrialTime };
  const { id = 0, state, seconds = 0 } = await getValues(target, objects);
  return state && { id, state, leftMs: 1000 * seconds };
}

export class Snapshots {
  readonly #context: Context;
  readonly #contacts: Contacts;
  readonly #known = new Map<number, Snapshot & { atMs: number }>();

  constructor(context: Context, contacts: Contacts) {
    this.#context = context;
    this.#contacts = contacts;
    context.events.answered.on(({ id }, { restarts, log }) => {
      if (restarts || log?.events.some(({ kind }) => kind === 'parameter')) this.forget(id);
    });
    context.events.removing.on((id) => this.forget(id));
  }

  async read(router: RouterRecord): Promise<Snapshot> {
    const target = this.#contacts.targetOf(router);
    // The trial first: if it ends in between, the next SET or check finds that out.
    const trial = await readTrial(target);
    const settings = await readSettings(target);
    this.remember(router.id, { settings, trial });
    return { settings, trial };
  }

  /** Undefined unless the router has been read lately, and has told of no change since. */
  recall(routerId: number): Snapshot | undefined {
    const known = this.#known.get(routerId);
    return known && this.#context.clock.now() - known.atMs < FRESH_FOR_MS ? known : undefined;
  }

  /** The inventory shows them at once too, and need not wait for a poll. */
  remember(routerId: number, { settings, trial }: Snapshot): void {
    const { store, clock } = this.#context;
    this.#known.set(routerId, { settings, trial, atMs: clock.now() });
    const interfaces = store.routers.interfacesOf(routerId).map((iface) => ({
      ...iface,
      helloIntervalMs: numberIn(settings, 'helloIntervalMs', iface.index) ?? iface.helloIntervalMs,
      helloMinIntervalMs: numberIn(settings, 'helloMinIntervalMs', iface.index) ?? iface.helloMinIntervalMs,
      refreshIntervalMs: numberIn(settings, 'refreshIntervalMs', iface.index) ?? iface.refreshIntervalMs,
      helloHoldTimeMs: numberIn(settings, 'hHoldTimeMs', iface.index) ?? iface.helloHoldTimeMs,
      linkHoldTimeMs: numberIn(settings, 'lHoldTimeMs', iface.index) ?? iface.linkHoldTimeMs,
    }));
    store.routers.setInterfaces(routerId, interfaces);
  }

  forget(routerId: number): void {
    this.#known.delete(routerId);
  }
}
