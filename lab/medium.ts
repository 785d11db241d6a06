/**
 * The radio medium: who hears whom, how well and how late. Each router has one radio, named by its address.
 * Frames never collide, and those on one direction of a link arrive in order.
 */
import type { Address } from '../core/address.ts';
import type { Clock } from '../core/clock.ts';
import { InputError } from '../core/errors.ts';
import { type Random, seededRandom } from '../core/random.ts';
import { Signal } from '../core/signal.ts';
import type { Topology } from './topology/topology.ts';

export type LinkState = 'up' | 'down';
export type Receiver = (octets: Uint8Array, source: Address) => void;

/** One direction of a link. */
export interface Channel {
  /** The chance that one transmission does not arrive. */
  loss: number;
  delayMs: number;
  readonly state: LinkState;
}

/** What one radio has sent, in UDP payloads. Unicast includes retries, and what it relayed. */
export interface Traffic {
  readonly broadcast: { packets: number; octets: number };
  readonly unicast: { packets: number; octets: number };
}

interface LiveChannel extends Channel {
  state: LinkState;
  readonly to: Radio;
  lastArrivalMs: number;
}

interface Radio {
  readonly channels: Map<Address, LiveChannel>;
  readonly traffic: Traffic;
  /** Two streams, so that polling a mesh does not change which HELLOs it loses. */
  readonly broadcastRandom: Random;
  readonly unicastRandom: Random;
  receiver?: Receiver;
}

const SHORTEST_DELAY_MS = 1;
const LONGEST_DELAY_MS = 3;
/** IEEE 802.11's dot11ShortRetryLimit. */
const UNICAST_ATTEMPTS = 7;
/** What an MTU of 1,500 leaves for UDP's payload. */
const FRAME_PAYLOAD_OCTETS = 1472;

export class Medium {
  /** Every broadcast as it is sent, whether or not anyone will hear it. */
  readonly tap = new Signal<[octets: Uint8Array, source: Address]>();
  readonly #clock: Clock;
  readonly #radios = new Map<Address, Radio>();

  constructor({ nodes, links }: Topology, clock: Clock, seed: number) {
    this.#clock = clock;
    for (const { address } of nodes) {
      this.#radios.set(address, {
        channels: new Map(),
        traffic: { broadcast: { packets: 0, octets: 0 }, unicast: { packets: 0, octets: 0 } },
        broadcastRandom: seededRandom(seed, `broadcast ${address}`),
        unicastRandom: seededRandom(seed, `unicast ${address}`),
      });
    }
    const addresses = new Map(nodes.map(({ id, address }) => [id, address]));
    const random = seededRandom(seed, 'delay');
    const connect = (from: string, to: string, loss: number): void => {
      const [source, target] = [addresses.get(from), addresses.get(to)] as [Address, Address];
      const delayMs = SHORTEST_DELAY_MS + (LONGEST_DELAY_MS - SHORTEST_DELAY_MS) * random();
      this.#radio(source).channels.set(target, {
        loss,
        delayMs,
        state: 'up',
        to: this.#radio(target),
        lastArrivalMs: 0,
      });
    };
    for (const { a, b, lossAToB, lossBToA } of links) {
      connect(a, b, lossAToB);
      connect(b, a, lossBToA);
    }
  }

  /** Without a receiver, the radio is off. */
  listen(address: Address, receiver: Receiver | undefined): void {
    this.#radio(address).receiver = receiver;
  }

  /** Its loss and delay may be changed at any time. */
  channel(from: Address, to: Address): Channel {
    return this.#channel(from, to);
  }

  hasLink(a: Address, b: Address): boolean {
    return this.#radio(a).channels.has(b);
  }

  setLink(a: Address, b: Address, state: LinkState): void {
    this.#channel(a, b).state = state;
    this.#channel(b, a).state = state;
  }

  traffic(address: Address): Traffic {
    return this.#radio(address).traffic;
  }

  /** Sent once; each neighbor hears it or not. All of them get the same octets, which nobody may write. */
  broadcast(source: Address, octets: Uint8Array): void {
    const { channels, traffic, broadcastRandom } = this.#radio(source);
    traffic.broadcast.packets++;
    traffic.broadcast.octets += octets.length;
    this.tap.emit(octets, source);
    const frames = framesFor(octets.length);
    for (const channel of channels.values()) {
      if (broadcastRandom() < deliveryOf(channel) ** frames) {
        this.#carry(channel, frames, () => channel.to.receiver?.(octets, source));
      }
    }
  }

  /** Each frame is repeated until its acknowledgement comes back. `arrive` runs at most once. */
  unicast(source: Address, target: Address, length: number, arrive: () => void): void {
    const { channels, traffic, unicastRandom } = this.#radio(source);
    const channel = channels.get(target);
    if (!channel) return;
    const delivery = channel.to.receiver ? deliveryOf(channel) : 0;
    const acknowledgement = deliveryOf(this.#channel(target, source));
    const frames = framesFor(length);
    let transmissions = 0;
    let complete = true;
    for (let frame = 0; frame < frames; frame++) {
      const { attempts, arrived } = sendFrame(delivery, acknowledgement, unicastRandom);
      transmissions += attempts;
      complete &&= arrived;
    }
    traffic.unicast.packets += transmissions;
    traffic.unicast.octets += Math.round((length * transmissions) / frames);
    if (complete) this.#carry(channel, transmissions, arrive);
  }

  #carry(channel: LiveChannel, transmissions: number, arrive: () => void): void {
    channel.lastArrivalMs = Math.max(channel.lastArrivalMs, this.#clock.now() + transmissions * channel.delayMs);
    this.#clock.at(channel.lastArrivalMs, arrive);
  }

  #channel(from: Address, to: Address): LiveChannel {
    const channel = this.#radio(from).channels.get(to);
    if (channel) return channel;
    this.#radio(to);
    throw new InputError(`the lab has no link between ${from} and ${to}`);
  }

  #radio(address: Address): Radio {
    const radio = this.#radios.get(address);
    if (!radio) throw new InputError(`the lab has no router ${address}`);
    return radio;
  }
}

function deliveryOf({ state, loss }: Channel): number {
  return state === 'up' ? 1 - loss : 0;
}

function framesFor(length: number): number {
  return Math.max(1, Math.ceil(length / FRAME_PAYLOAD_OCTETS));
}

function sendFrame(delivery: number, acknowledgement: number, random: Random): { attempts: number; arrived: boolean } {
  let arrived = false;
  for (let attempts = 1; attempts <= UNICAST_ATTEMPTS; attempts++) {
    if (random() >= delivery) continue;
    arrived = true;
    if (random() < acknowledgement) return { attempts, arrived };
  }
  return { attempts: UNICAST_ATTEMPTS, arrived };
}
