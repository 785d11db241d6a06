import type { Family } from '../core/address.ts';
import { Alarm, type Clock } from '../core/clock.ts';
import { LIMITS } from './limits.ts';
import { encodePacket } from './wire/encode.ts';

/** IP and UDP headers, and a packet header with a sequence number. */
const OVERHEAD_OCTETS: Readonly<Record<Family, number>> = { ipv4: 20 + 8 + 3, ipv6: 40 + 8 + 3 };

/** Gathers the messages for one interface and family into numbered packets that fit the MTU (RFC 8245 §4.4). */
export class Outbox {
  mtu = 1500;
  readonly #family: Family;
  readonly #clock: Clock;
  readonly #transmit: (packet: Uint8Array) => void;
  readonly #alarm: Alarm;
  #sequenceNumber: number;
  #waiting: Uint8Array[] = [];
  #waitingOctets = 0;

  constructor(family: Family, clock: Clock, firstSequenceNumber: number, transmit: (packet: Uint8Array) => void) {
    this.#family = family;
    this.#clock = clock;
    this.#sequenceNumber = firstSequenceNumber;
    this.#transmit = transmit;
    this.#alarm = new Alarm(clock, () => this.flush());
  }

  get maxMessageOctets(): number {
    return this.mtu - OVERHEAD_OCTETS[this.#family];
  }

  /** Messages that wait go with the first that is due (RFC 5148 §5.3), or when they fill a packet. */
  send(messages: readonly Uint8Array[], delayMs: number): void {
    for (const message of messages) {
      const fits = this.#waitingOctets + message.length <= this.maxMessageOctets;
      if (!fits || this.#waiting.length === LIMITS.messagesPerPacket) this.flush();
      this.#waiting.push(message);
      this.#waitingOctets += message.length;
    }
    if (delayMs > 0) this.#alarm.noLaterThan(this.#clock.now() + delayMs);
    else this.flush();
  }

  flush(): void {
    if (this.#waiting.length === 0) return;
    const packet = encodePacket({ sequenceNumber: this.#sequenceNumber }, this.#waiting);
    this.#sequenceNumber = (this.#sequenceNumber + 1) & 0xffff;
    this.discard();
    this.#transmit(packet);
  }

  discard(): void {
    this.#alarm.cancel();
    this.#waiting = [];
    this.#waitingOctets = 0;
  }
}
