/** The Received Message Information Base (RFC 7181 §11): one record per message serves all three of its sets. */
import type { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import { Deadlines } from '../../core/deadlines.ts';
import { LIMITS } from '../limits.ts';

const NO_INTERFACES: readonly number[] = [];

/** Its times are whole milliseconds, which V8 keeps inside the object. A fraction would cost an allocation each. */
export class MessageRecord {
  readonly signature: number;
  /** P_time. */
  processedTimeMs = -1;
  /** F_time. */
  forwardedTimeMs = -1;
  /** RX_time, for `receivedOn` and `alsoReceivedOn`. */
  receivedTimeMs = -1;
  /** An interface index. */
  receivedOn = -1;
  alsoReceivedOn = NO_INTERFACES;

  constructor(signature: number) {
    this.signature = signature;
  }

  get timeMs(): number {
    return Math.max(this.processedTimeMs, this.forwardedTimeMs, this.receivedTimeMs);
  }

  wasReceivedOn(interfaceIndex: number, nowMs: number): boolean {
    if (this.receivedTimeMs <= nowMs) return false;
    return this.receivedOn === interfaceIndex || this.alsoReceivedOn.includes(interfaceIndex);
  }

  receiveOn(interfaceIndex: number, nowMs: number, holdTimeMs: number): void {
    this.alsoReceivedOn = this.receivedTimeMs > nowMs ? [...this.alsoReceivedOn, this.receivedOn] : NO_INTERFACES;
    this.receivedOn = interfaceIndex;
    this.receivedTimeMs = Math.ceil(nowMs + holdTimeMs);
  }
}

interface Originator {
  readonly address: Address;
  /** Oldest first. Those that have expired go when the next is added, or when the newest expires. */
  records: MessageRecord[];
  newest: MessageRecord;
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
      ({ newest }) => newest.timeMs,
      (originator) => this.#expire(originator),
    );
  }

  find(type: number, address: Address, sequenceNumber: number): MessageRecord | undefined {
    const signature = (type << 16) | sequenceNumber;
    const originator = this.#originators.get(address);
    if (originator?.newest.signature === signature) return originator.newest;
    return originator?.records.findLast((record) => record.signature === signature);
  }

  /** Undefined if there is no room. A message that cannot be remembered must not be forwarded, or it might circle. */
  add(type: number, address: Address, sequenceNumber: number, processedTimeMs: number): MessageRecord | undefined {
    const known = this.#originators.get(address);
    const records = known?.records ?? [];
    for (const nowMs = this.#clock.now(); records[0] && records[0].timeMs <= nowMs; records.shift()) this.#count--;
    if (this.#count >= LIMITS.rememberedMessages || records.length >= LIMITS.rememberedMessagesPerOriginator) {
      return undefined;
    }
    const record = new MessageRecord((type << 16) | sequenceNumber);
    record.processedTimeMs = processedTimeMs;
    records.push(record);
    this.#count++;
    if (known) {
      known.newest = record;
    } else {
      const originator = { address, records, newest: record };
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

  /** An older record outlasts the newest if it came again later, or if a hold time has been shortened. */
  #expire(originator: Originator): void {
    const nowMs = this.#clock.now();
    const kept = originator.records.filter((record) => record.timeMs > nowMs);
    const newest = kept.at(-1);
    this.#count -= originator.records.length - kept.length;
    if (newest) this.#deadlines.watch(Object.assign(originator, { records: kept, newest }));
    else this.#originators.delete(originator.address);
  }
}
