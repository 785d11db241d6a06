/** The Received Message Information Base (RFC 7181 §11): one record per message serves all three of its sets. */
import type { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import { Deadlines } from '../../core/deadlines.ts';
import { LIMITS } from '../limits.ts';
import { EXPIRED } from '../nhdp/tuples.ts';

export class MessageRecord {
  readonly signature: number;
  /** P_time. */
  processedTimeMs = EXPIRED;
  /** F_time. */
  forwardedTimeMs = EXPIRED;
  /** RX_time, for all of `receivedOn`. */
  receivedTimeMs = EXPIRED;
  /** Interface indexes. */
  receivedOn: readonly number[] = [];

  constructor(signature: number) {
    this.signature = signature;
  }

  get timeMs(): number {
    return Math.max(this.processedTimeMs, this.forwardedTimeMs, this.receivedTimeMs);
  }
}

interface Originator {
  readonly address: Address;
  /** Oldest first. */
  records: MessageRecord[];
}

export class MessageMemory {
  readonly #clock: Clock;
  readonly #originators = new Map<Address, Originator>();
  readonly #deadlines: Deadlines<Originator>;
  #count = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
    this.#deadlines = new Deadlines(
      clock,
      ({ records }) => records[0]?.timeMs ?? EXPIRED,
      (originator) => this.#prune(originator),
    );
  }

  find(type: number, originator: Address, sequenceNumber: number): MessageRecord | undefined {
    const signature = (type << 16) | sequenceNumber;
    return this.#originators.get(originator)?.records.findLast((record) => record.signature === signature);
  }

  /** Undefined if there is no room. A message that cannot be remembered must not be forwarded, or it might circle. */
  add(type: number, address: Address, sequenceNumber: number, processedTimeMs: number): MessageRecord | undefined {
    const originator = this.#originators.get(address) ?? { address, records: [] };
    const { records } = originator;
    if (this.#count >= LIMITS.rememberedMessages || records.length >= LIMITS.rememberedMessagesPerOriginator) {
      return undefined;
    }
    const record = new MessageRecord((type << 16) | sequenceNumber);
    record.processedTimeMs = processedTimeMs;
    this.#count++;
    if (records.push(record) === 1) {
      this.#originators.set(address, originator);
      this.#deadlines.watch(originator);
    }
    return record;
  }

  clear(): void {
    this.#originators.clear();
    this.#deadlines.clear();
    this.#count = 0;
  }

  #prune(originator: Originator): void {
    const nowMs = this.#clock.now();
    const kept = originator.records.filter((record) => record.timeMs > nowMs);
    this.#count -= originator.records.length - kept.length;
    originator.records = kept;
    if (kept.length > 0) this.#deadlines.watch(originator);
    else this.#originators.delete(originator.address);
  }
}
