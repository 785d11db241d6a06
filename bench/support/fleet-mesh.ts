/**
 * A generated mesh, and what its routers would record. They stand on a square grid, each linked to the four beside it.
 * Every neighbor is an MPR there, so TCs advertise each link both ways.
 */
import { Address } from '../../core/address.ts';
import { after, systemClock } from '../../core/clock.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import { Signal } from '../../core/signal.ts';
import type { NeighborState, ReportEvent } from '../../mibs/report/events.ts';
import { FleetLog, MPRS, TRIGGERED } from './fleet-log.ts';

export interface MeshPlan {
  readonly routers: number;
  /** The routers are numbered within 127.BLOCK.0.0/16. */
  readonly block: number;
  /** How long they have been running and recording. */
  readonly upTimeMs: number;
  /** Between two outages of an ordinary link, on average. */
  readonly outageEveryMs: number;
}

export interface FleetRouter {
  readonly number: number;
  readonly address: Address;
  readonly ends: LinkEnd[];
  readonly log: FleetLog;
  dead: boolean;
}

export interface LinkEnd {
  readonly router: FleetRouter;
  readonly neighbor: FleetRouter;
  /** Among the router's own, from 1. */
  readonly index: number;
  readonly metric: number;
  up: boolean;
}

type Link = readonly [LinkEnd, LinkEnd];

const OUTAGE_MS = 20_000;
const LINKS_PER_FLAPPER = 1000;
const FLAP_EVERY_MS = 90_000;

export function addressOf(block: number, number: number): Address {
  return Address.of(Uint8Array.of(127, block, number / 250, 1 + (number % 250)));
}

export class FleetMesh {
  readonly changed = new Signal<[end: LinkEnd]>();
  readonly routers: readonly FleetRouter[];
  readonly links: Link[] = [];
  readonly side: number;
  readonly #random = seededRandom(1);
  /** Each change of a link makes every router calculate its routes. */
  readonly #changesMs: number[] = [];

  constructor({ routers, block, upTimeMs, outageEveryMs }: MeshPlan) {
    const bootMs = systemClock.now() - upTimeMs;
    this.side = Math.ceil(Math.sqrt(routers));
    this.routers = Array.from({ length: routers }, (_, number) => {
      const log = new FleetLog(bootMs, this.#changesMs, this.#random);
      return { number, address: addressOf(block, number), ends: [], log, dead: false };
    });
    for (const router of this.routers) {
      if ((router.number + 1) % this.side !== 0) this.#link(router, this.routers[router.number + 1], bootMs);
      this.#link(router, this.routers[router.number + this.side], bootMs);
    }
    const flappers = this.links.filter((_, position) => position % LINKS_PER_FLAPPER === LINKS_PER_FLAPPER / 2);
    const outagesPerMs = this.links.length / outageEveryMs + flappers.length / FLAP_EVERY_MS;
    for (let atMs = bootMs; atMs < bootMs + upTimeMs; atMs += this.#random() / outagesPerMs) this.#changesMs.push(atMs);
    this.#every(outageEveryMs / this.links.length, () => this.links[randomBelow(this.#random, this.links.length)]);
    for (const link of flappers) this.#every(FLAP_EVERY_MS, () => link);
  }

  /** Switches off so many routers at once, anywhere but at and beside the first. */
  kill(count: number): void {
    const spared = [this.routers[0], ...(this.routers[0]?.ends.map(({ neighbor }) => neighbor) ?? [])];
    for (let left = count; left > 0; ) {
      const router = this.routers[randomBelow(this.#random, this.routers.length)] as FleetRouter;
      if (router.dead || spared.includes(router)) continue;
      router.dead = true;
      left--;
    }
    for (const link of this.links) if (link.some(({ router }) => router.dead)) this.#set(link, false);
    this.#changesMs.push(systemClock.now());
  }

  #link(one: FleetRouter, other: FleetRouter | undefined, bootMs: number): void {
    if (!other) return;
    const endAt = (router: FleetRouter, neighbor: FleetRouter): LinkEnd => {
      const metric = 1024 + 8 * randomBelow(this.#random, 100);
      const end = { router, neighbor, index: router.ends.length + 1, metric, up: true };
      router.ends.push(end);
      router.log.add(bootMs, stepsOf(end));
      return end;
    };
    this.links.push([endAt(one, other), endAt(other, one)]);
  }

  #every(meanMs: number, choose: () => Link | undefined): void {
    after(systemClock, meanMs * (0.5 + this.#random()), () => {
      const link = choose();
      if (link?.[0].up) this.#interrupt(link);
      this.#every(meanMs, choose);
    });
  }

  #interrupt(link: Link): void {
    const set = (up: boolean): void => {
      if (link.some(({ router }) => router.dead)) return;
      this.#set(link, up);
      this.#changesMs.push(systemClock.now());
    };
    set(false);
    after(systemClock, OUTAGE_MS, () => set(true));
  }

  #set(link: Link, up: boolean): void {
    const nowMs = systemClock.now();
    for (const end of link.filter((one) => one.up !== up)) {
      end.up = up;
      this.changed.emit(end);
      const { router, neighbor } = end;
      if (router.dead) continue;
      router.log.add(nowMs, [...stepsOf(end), MPRS, ...TRIGGERED]);
      const twoHop: ReportEvent = { kind: 'twoHop', address: neighbor.address, up, via: router.address };
      for (const other of router.ends) if (other !== end && other.up) other.neighbor.log.add(nowMs, [twoHop, MPRS]);
    }
  }
}

function stepsOf({ neighbor, up }: LinkEnd): ReportEvent[] {
  const step = (previous: NeighborState, state: NeighborState): ReportEvent => {
    return { kind: 'neighbor', neighbor: neighbor.address, previous, state, cause: up ? 'unknown' : 'timedOut' };
  };
  return up ? [step('down', 'asymmetric'), step('asymmetric', 'symmetric')] : [step('symmetric', 'down')];
}
