/** One request, from its first transmission to its response or its failure. */
import { Alarm } from '../../core/clock.ts';
import { type Endpoint, formatEndpoint } from '../../core/datagram.ts';
import type { Message } from '../codec/message.ts';
import type { Pdu } from '../codec/pdu.ts';
import type { Dialogue } from './dialogue.ts';
import { SnmpError, type SnmpErrorKind } from './error.ts';
import type { Requester, Waiter } from './requester.ts';
import type { Patience, TargetTraffic } from './types.ts';

export type Request = Omit<Pdu, 'requestId'>;
export type Outcome = Pdu | SnmpError;

/** The way to one agent. */
export interface Path {
  readonly requester: Requester;
  readonly endpoint: Endpoint;
  readonly traffic: TargetTraffic;
}

/** Discovery and setting the clock take two. An agent that restarts in between may take two more. */
const MOST_REPORTS = 4;

export class Exchange implements Waiter {
  readonly endpoint: Endpoint;
  readonly #path: Path;
  readonly #dialogue: Dialogue;
  readonly #patience: Required<Patience>;
  readonly #done: (outcome: Outcome) => void;
  readonly #pdu: Pdu;
  readonly #alarm: Alarm;
  /** A late reply to an earlier transmission is as good as any. */
  #messageIds: number[] = [];
  #transmissions = 0;
  #reports = 0;

  constructor(
    path: Path,
    dialogue: Dialogue,
    { type, errorStatus, errorIndex, list }: Request,
    patience: Required<Patience>,
    done: (outcome: Outcome) => void,
  ) {
    this.endpoint = path.endpoint;
    this.#path = path;
    this.#dialogue = dialogue;
    this.#patience = patience;
    this.#done = done;
    this.#pdu = { type, requestId: path.requester.reserveId(this), errorStatus, errorIndex, list };
    this.#alarm = new Alarm(path.requester.clock, () => this.transmit());
  }

  transmit(): void {
    const { requester, traffic } = this.#path;
    const socket = requester.socketFor(this.endpoint);
    if (requester.isClosed) this.abort();
    else if (!socket) this.#fail('timeout', `cannot be reached: there is no ${this.endpoint.address.family} socket`);
    else if (this.#transmissions > this.#patience.retries) this.#fail('timeout', this.#silence());
    else {
      const id = this.#dialogue.hasMessageIds ? requester.reserveId(this) : this.#pdu.requestId;
      this.#messageIds.push(id);
      const datagram = this.#dialogue.encode(this.#pdu, id);
      this.#transmissions++;
      traffic.datagramsSent++;
      traffic.octetsSent += datagram.length;
      this.#alarm.set(requester.clock.now() + this.#patience.timeoutMs);
      socket.send(datagram, this.endpoint);
    }
  }

  hear(message: Message, octets: number): void {
    this.#path.traffic.datagramsReceived++;
    this.#path.traffic.octetsReceived += octets;
    const verdict = this.#dialogue.judge(message);
    if (verdict === 'ignore') return;
    if (verdict === 'again') this.#startOver();
    else if ('failure' in verdict) this.#fail(verdict.failure, verdict.cause);
    else if (verdict.response.type === 'response' && verdict.response.requestId === this.#pdu.requestId) {
      this.#finish(verdict.response);
    }
  }

  abort(): void {
    this.#fail('closed', 'was not heard out: the SNMP client is closed');
  }

  #startOver(): void {
    if (++this.#reports > MOST_REPORTS) {
      this.#fail('broken-agent', 'keeps refusing the engine id and time that it gave');
      return;
    }
    this.#releaseMessageIds();
    this.#transmissions = 0;
    this.transmit();
  }

  #silence(): string {
    const tries = this.#transmissions === 1 ? '1 try' : `${this.#transmissions} tries`;
    return `did not answer ${this.#pdu.type} (${tries} of ${this.#patience.timeoutMs} ms)`;
  }

  #fail(kind: SnmpErrorKind, cause: string): void {
    this.#finish(new SnmpError(kind, `${formatEndpoint(this.endpoint)} ${cause}`));
  }

  #finish(outcome: Outcome): void {
    this.#alarm.cancel();
    this.#releaseMessageIds();
    this.#path.requester.releaseId(this.#pdu.requestId);
    this.#done(outcome);
  }

  #releaseMessageIds(): void {
    for (const id of this.#messageIds) this.#path.requester.releaseId(id);
    this.#messageIds = [];
  }
}
