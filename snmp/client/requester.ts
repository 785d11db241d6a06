/** Matches replies to the requests that wait for them, over sockets that all targets share. */
import { randomInt } from 'node:crypto';
import type { Family } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import type { DatagramSocket, Endpoint } from '../../core/datagram.ts';
import { decodeMessage, type Message } from '../codec/message.ts';
import { MAX_INT32 } from '../codec/tags.ts';

/** The socket to send from, for each family that is in use. One may serve both. */
export type Sockets = { readonly [F in Family]?: DatagramSocket };

export interface Waiter {
  readonly endpoint: Endpoint;
  /** The message has the right id and source. Nothing else has been checked. */
  hear(message: Message, octets: number): void;
  abort(): void;
}

/** Hard to guess, and always four octets long, so that a simulation's byte counts repeat. */
export function randomId(): number {
  return randomInt(2 ** 24, MAX_INT32);
}

export class Requester {
  readonly clock: Clock;
  readonly #sockets: Sockets;
  readonly #waiters = new Map<number, Waiter>();
  #isClosed = false;

  constructor(clock: Clock, sockets: Sockets) {
    this.clock = clock;
    this.#sockets = sockets;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  socketFor({ address }: Endpoint): DatagramSocket | undefined {
    return address.family === 'other' ? undefined : this.#sockets[address.family];
  }

  /** Becomes the socket's one receiver. */
  listen(socket: DatagramSocket): void {
    socket.onDatagram((datagram, from) => {
      const message = decodeMessage(datagram);
      if (typeof message !== 'string') this.take(message, from, datagram.length);
    });
  }

  /** False unless a request waits for this message from this source. */
  take(message: Message, from: Endpoint, octets: number): boolean {
    const waiter = this.#waiters.get(message.version === 3 ? message.id : message.pdu.requestId);
    if (waiter?.endpoint.address !== from.address || waiter.endpoint.port !== from.port) return false;
    waiter.hear(message, octets);
    return true;
  }

  /** An id under which `waiter` hears replies, until it is released. */
  reserveId(waiter: Waiter): number {
    let id = randomId();
    while (this.#waiters.has(id)) id = randomId();
    this.#waiters.set(id, waiter);
    return id;
  }

  releaseId(id: number): void {
    this.#waiters.delete(id);
  }

  close(): void {
    this.#isClosed = true;
    for (const waiter of this.#waiters.values()) waiter.abort();
  }
}
