import { SnmpError } from '../client/error.ts';
import type { Outcome } from '../client/exchange.ts';
import type { Peer } from '../client/peer.ts';
import { ERROR_STATUSES } from '../value.ts';

const MOST_WAITING = 64;

/** Informs for one receiver. One is in the air at a time, so they arrive in order and an outage costs little airtime. */
export class InformQueue {
  readonly #peer: Peer;
  readonly #onLoss: (cause: string) => void;
  readonly #waiting: Uint8Array[] = [];
  #isBusy = false;

  constructor(peer: Peer, onLoss: (cause: string) => void) {
    this.#peer = peer;
    this.#onLoss = onLoss;
  }

  /** When the queue is full the oldest goes, since the newest says how things stand. */
  push(list: Uint8Array): void {
    if (this.#waiting.push(list) > MOST_WAITING) {
      this.#waiting.shift();
      this.#onLoss(`more than ${MOST_WAITING} informs are waiting`);
    }
    this.#sendNext();
  }

  #sendNext(): void {
    const list = this.#isBusy ? undefined : this.#waiting.shift();
    if (!list) return;
    this.#isBusy = true;
    this.#peer.request({ type: 'inform', errorStatus: 0, errorIndex: 0, list }, {}, (outcome) => this.#settle(outcome));
  }

  #settle(outcome: Outcome): void {
    this.#isBusy = false;
    if (outcome instanceof SnmpError) this.#onLoss(outcome.message);
    else if (outcome.errorStatus !== 0) {
      this.#onLoss(`the receiver refused an inform: ${ERROR_STATUSES[outcome.errorStatus] ?? outcome.errorStatus}`);
    }
    this.#sendNext();
  }
}
