/** Writes what becomes of a change on each router, and words it. */
import { Signal } from '../../core/signal.ts';
import type { Context } from '../context.ts';
import type { Difference, ResultState } from '../http/api.ts';
import type { ResultKey, ResultRecord } from '../store/changes/results.ts';
import { infoOf, showValue } from './catalog.ts';

export class Ledger {
  /** A result has moved, so its roll-out may have something to do. */
  readonly moved = new Signal<[changeId: number]>();
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
    context.events.removing.on((id, successorId) => {
      const fate = successorId === undefined ? 'was removed' : 'turned out to be another of these routers';
      context.store.changeResults.detach(id, successorId, `It ${fate} while the change was under way.`);
    });
  }

  put(result: ResultKey, state: ResultState, message: string): void {
    this.#context.store.changeResults.setState(result, state, message);
    if (state !== 'waiting' && state !== 'sent' && state !== 'trial') this.moved.emit(result.changeId);
  }

  /** The router has not got the change. It is tried again for as long as the change allows. */
  missed(result: ResultRecord, reason: string): void {
    const { store, clock } = this.#context;
    const change = store.changes.byId(result.changeId);
    const triedMs = result.triedMs ?? clock.wallTime();
    store.changeResults.setTried(result, triedMs);
    store.changeResults.setSent(result, null);
    if (change?.state === 'running' && clock.wallTime() < triedMs + change.retryForMs) {
      this.put(result, 'waiting', `${reason} The NMS keeps trying.`);
    } else {
      this.put(result, 'failed', reason);
    }
  }
}

/** "HELLO_INTERVAL is now 4 s." */
export function describeResult(differences: readonly Difference[]): string {
  const parts = differences
    .filter(({ dependent }) => !dependent)
    .map(({ parameter, new: value, newSource }) => {
      const origin = { set: '', formula: ' by its formula', file: ' from the router’s file' }[newSource];
      return `${infoOf(parameter).rfcName} is now ${showValue(parameter, value)}${origin}`;
    });
  return parts.length > 0 ? `${[...new Set(parts)].join(', ')}.` : 'It had those values already.';
}

/** "roof-1, roof-2, roof-3 and 4 more" */
export function listNames(routers: readonly { readonly name: string }[]): string {
  const names = routers.map(({ name }) => name);
  const shown = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
  return new Intl.ListFormat('en-GB').format(shown);
}
