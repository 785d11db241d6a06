/** MPR flooding (RFC 7181 §14): whether a received message is processed, and whether it is forwarded. */
import type { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import { WILL_NEVER } from '../../core/parameters.ts';
import { Drop } from '../drops.ts';
import type { Frame } from '../wire/message.ts';
import type { LocalRouter } from './local-router.ts';
import { MessageMemory } from './message-memory.ts';

/** How a message came: always over a symmetric link, since this router does not take the option of §14.2 (1). */
export interface Arrival {
  readonly interfaceIndex: number;
  /** L_mpr_selector of that link. */
  readonly isFromSelector: boolean;
  /** The interface has no link but that one. */
  readonly isOnlyLink: boolean;
  /** From 0 to 1, and the same for all of a packet. */
  readonly jitter: number;
  /** Why the message is not to be trusted. It is not asked for a duplicate that changes nothing. */
  check(): Drop | undefined;
}

export type Verdict = Drop | 'forward' | 'keep';

export class Flooding {
  readonly #clock: Clock;
  readonly #local: LocalRouter;
  readonly #memory: MessageMemory;
  readonly #validate: (frame: Frame, originator: Address) => Drop | undefined;

  /** `validate` returns why a message is invalid, and changes nothing. */
  constructor(clock: Clock, local: LocalRouter, validate: (frame: Frame, originator: Address) => Drop | undefined) {
    this.#validate = validate;
    this.#clock = clock;
    this.#local = local;
    this.#memory = new MessageMemory(clock);
  }

  /**
   * §14.1. `process` returns why a message is invalid. Such a message is neither remembered nor forwarded, so a
   * damaged or forged copy never shuts out the true one.
   */
  receive(frame: Frame, arrival: Arrival, process: (originator: Address) => Drop | undefined): Verdict {
    const { type, originator, sequenceNumber, hopLimit = 0, hopCount = 0 } = frame;
    if (!originator || sequenceNumber === undefined) return new Drop('bad-header', 'no originator or sequence number');
    // (1)
    if (this.#local.isOriginator(originator)) return 'keep';
    // §14.2
    const nowMs = this.#clock.now();
    let record = this.#memory.find(type, originator, sequenceNumber);
    const isNew = !record || record.processedTimeMs <= nowMs;
    if (!record || isNew) {
      const drop = arrival.check() ?? process(originator);
      if (drop) return drop;
      const timeMs = Math.ceil(nowMs + this.#local.parameters.pHoldTimeMs);
      if (record) record.processedTimeMs = timeMs;
      else record = this.#memory.add(type, originator, sequenceNumber, timeMs);
      if (!record) return new Drop('set-full', `the Processed Set, for ${originator}`);
    }
    // §14.3 (1) and (2)
    if (hopLimit <= 1 || hopCount === 255 || record.wasReceivedOn(arrival.interfaceIndex, nowMs)) return 'keep';
    const { rxHoldTimeMs, fHoldTimeMs, willFlooding } = this.#local.parameters;
    // A neighbor that has not yet heard of WILL_NEVER, or ignores it, does not make this router a relay.
    const forwards = arrival.isFromSelector && record.forwardedTimeMs <= nowMs && willFlooding !== WILL_NEVER;
    // It was another copy that was processed, so this one is read if it is to go on.
    const refusal = isNew ? undefined : (arrival.check() ?? (forwards ? this.#validate(frame, originator) : undefined));
    if (refusal) return refusal;
    record.receiveOn(arrival.interfaceIndex, nowMs, rxHoldTimeMs);
    if (!forwards) return 'keep';
    record.forwardedTimeMs = Math.ceil(nowMs + fHoldTimeMs);
    return 'forward';
  }

  clear(): void {
    this.#memory.clear();
  }
}
