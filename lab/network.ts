/**
 * UDP across the lab mesh. A datagram goes hop by hop by the routers' own tables, over the medium.
 * Loopback addresses stand for the real machine, which lies behind the home router.
 */
import { Address } from '../core/address.ts';
import { after, type Clock } from '../core/clock.ts';
import { type DatagramSocket, type Endpoint, formatEndpoint } from '../core/datagram.ts';
import { InputError } from '../core/errors.ts';
import { Signal } from '../core/signal.ts';
import type { Medium } from './medium.ts';

export interface Datagram {
  readonly octets: Uint8Array;
  readonly from: Endpoint;
  readonly to: Endpoint;
}

export interface Forwarding {
  isRunning(router: Address): boolean;
  /** Its address in the mesh, which a clone shares with its original. */
  addressOf(router: Address): Address;
  nextHop(router: Address, destination: Address, source: Address): Address | undefined;
}

/** Ends a loop, and still lets a datagram cross the longest path that a TC can. */
const HOP_LIMIT = 255;
const LOOPBACK = Address.parse('127.0.0.0/8');

export class Network {
  /** A datagram for the real machine has reached the home router. */
  readonly left = new Signal<[datagram: Datagram]>();
  /** A datagram has been put on the air for one hop: what that took, retries included, whether or not it arrives. */
  readonly tap = new Signal<[datagram: Datagram, packets: number, octets: number]>();
  /** A router has no route for a datagram. At a gateway, that is where it leaves the mesh. */
  readonly unrouted = new Signal<[router: Address, datagram: Datagram]>();
  readonly #medium: Medium;
  readonly #clock: Clock;
  readonly #home: Address;
  readonly #forwarding: Forwarding;
  readonly #receivers = new Map<string, (octets: Uint8Array, from: Endpoint) => void>();

  constructor(medium: Medium, clock: Clock, home: Address, forwarding: Forwarding) {
    this.#medium = medium;
    this.#clock = clock;
    this.#home = home;
    this.#forwarding = forwarding;
  }

  /** A socket on a router. It is cut off while the router is stopped, and outlives a reboot. */
  bind(local: Endpoint): DatagramSocket {
    const key = formatEndpoint(local);
    if (this.#receivers.has(key)) throw new InputError(`${key} is in use in the lab`);
    this.#receivers.set(key, () => {});
    let open = true;
    return {
      send: (octets, to) => {
        const from = { ...local, address: this.#forwarding.addressOf(local.address) };
        if (open) this.#send(local.address, { octets, from, to });
      },
      onDatagram: (receiver) => {
        if (open) this.#receivers.set(key, receiver);
      },
      close: async () => {
        if (open) this.#receivers.delete(key);
        open = false;
      },
    };
  }

  /** Takes in a datagram from the real machine, or from a host behind `router`. */
  enter(datagram: Datagram, router: Address = this.#home): void {
    this.#send(router, datagram);
  }

  /** As with a real socket, the sender may use its buffer again, and hears no answer before it has returned. */
  #send(router: Address, { octets, from, to }: Datagram): void {
    const datagram = { octets: Buffer.from(octets), from, to };
    after(this.#clock, 0, () => this.#forward(router, datagram, HOP_LIMIT));
  }

  #forward(router: Address, datagram: Datagram, hopLimit: number): void {
    if (!this.#forwarding.isRunning(router)) return;
    const { octets, from, to } = datagram;
    const leaves = LOOPBACK.contains(to.address);
    const destination = leaves ? this.#home : to.address;
    if (this.#forwarding.addressOf(router) !== destination) {
      const next = hopLimit > 0 && this.#forwarding.nextHop(router, destination, from.address);
      if (next) this.#hop(router, next, datagram, hopLimit - 1);
      else if (hopLimit > 0) this.unrouted.emit(router, datagram);
    } else if (leaves) this.left.emit(datagram);
    else this.#receivers.get(formatEndpoint({ ...to, address: router }))?.(octets, from);
  }

  #hop(router: Address, next: Address, datagram: Datagram, hopLimit: number): void {
    const sent = this.#medium.traffic(router).unicast;
    const { packets, octets } = sent;
    this.#medium.unicast(router, next, datagram.octets.length, () => this.#forward(next, datagram, hopLimit));
    this.tap.emit(datagram, sent.packets - packets, sent.octets - octets);
  }
}
