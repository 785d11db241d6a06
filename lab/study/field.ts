/** The field of Herberg's thesis, table 9.1: where the routers are at each moment, and who is in range of whom. */
import { after } from '../../core/clock.ts';
import { type Random, seededRandom } from '../../core/random.ts';
import type { Mesh } from '../mesh.ts';
import { nthAddress } from '../topology/addresses.ts';
import type { Topology } from '../topology/topology.ts';

/** Where the manager is. */
export const HOME = nthAddress('ipv4', 0);
export const SIDE_M = 1000;
export const RANGE_M = 250;
/** A walker keeps its direction for this long. The thesis does not say. */
export const LEG_MS = 20_000;
/** How often the links follow the walkers. */
export const STEP_MS = 100;

export interface Layout {
  readonly routers: number;
  /** In metres per second. At 0 the routers stand still. */
  readonly speed: number;
  readonly seed: number;
}

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** It goes straight for a leg, then picks any direction. It bounces off the edges, so the walkers stay evenly spread. */
class Walker {
  readonly #random: Random;
  readonly #speed: number;
  #start: Point;
  #startMs = 0;
  #heading: number;

  constructor(random: Random, speed: number) {
    this.#random = random;
    this.#speed = speed;
    this.#start = { x: SIDE_M * random(), y: SIDE_M * random() };
    this.#heading = 2 * Math.PI * random();
  }

  at(timeMs: number): Point {
    for (; timeMs - this.#startMs > LEG_MS; this.#startMs += LEG_MS) {
      this.#start = this.#after(LEG_MS);
      this.#heading = 2 * Math.PI * this.#random();
    }
    return this.#after(timeMs - this.#startMs);
  }

  #after(durationMs: number): Point {
    const metres = (this.#speed * durationMs) / 1000;
    const { x, y } = this.#start;
    return { x: bounce(x + metres * Math.cos(this.#heading)), y: bounce(y + metres * Math.sin(this.#heading)) };
  }
}

function bounce(metres: number): number {
  return SIDE_M - Math.abs((Math.abs(metres) % (2 * SIDE_M)) - SIDE_M);
}

/** Router 0 stands in the centre. Each other one starts at the same place whatever the speed and the number of routers. */
export class Field {
  /** It links every pair, without loss. `drive` breaks the links of those that are out of range. */
  readonly topology: Topology;
  readonly #walkers: readonly Walker[];
  readonly #moves: boolean;

  constructor({ routers, speed, seed }: Layout) {
    const nodes = Array.from({ length: routers }, (_, n) => ({
      id: `${n}`,
      name: `${n}`,
      address: nthAddress('ipv4', n),
    }));
    const links = nodes.flatMap((b, n) =>
      nodes.slice(0, n).map((a) => ({ a: a.id, b: b.id, lossAToB: 0, lossBToA: 0 })),
    );
    this.topology = { label: 'Field', nodes, links };
    this.#walkers = nodes.slice(1).map(({ id }) => new Walker(seededRandom(seed, `walker ${id}`), speed));
    this.#moves = speed > 0;
  }

  /** In the order of the nodes. Time may not go backwards. */
  placesAt(timeMs: number): Point[] {
    return [{ x: SIDE_M / 2, y: SIDE_M / 2 }, ...this.#walkers.map((walker) => walker.at(timeMs))];
  }

  /** From now on, the mesh has a link wherever two routers are in range. */
  drive({ medium, clock, addresses }: Mesh): void {
    const pairs = addresses.flatMap((b, second) =>
      addresses.slice(0, second).map((a, first) => ({ a, b, first, second, channel: medium.channel(a, b) })),
    );
    const step = (): void => {
      const places = this.placesAt(clock.now());
      for (const { a, b, first, second, channel } of pairs) {
        const state = inRange(places[first] as Point, places[second] as Point) ? 'up' : 'down';
        if (state !== channel.state) medium.setLink(a, b, state);
      }
      if (this.#moves) after(clock, STEP_MS, step);
    };
    step();
  }
}

function inRange(a: Point, b: Point): boolean {
  return (a.x - b.x) ** 2 + (a.y - b.y) ** 2 <= RANGE_M ** 2;
}
