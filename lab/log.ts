/** What really happened in a lab mesh, to hold an NMS's account against. */
import type { NeighborState } from '../agent/nhdp/tuples.ts';
import type { Address } from '../core/address.ts';
import type { Clock } from '../core/clock.ts';
import type { LinkState } from './medium.ts';

/** `link` and `router` are what was done to the mesh. `neighbor` is what a router made of that, or of plain loss. */
export type Happening =
  | { kind: 'link'; a: Address; b: Address; state: LinkState }
  | { kind: 'router'; router: Address; state: 'started' | 'stopped' }
  | { kind: 'neighbor'; router: Address; neighbor: Address; previous: NeighborState; state: NeighborState };

/** `atMs` is on the mesh's clock, `wallTime` in milliseconds since the Unix epoch. */
export type Entry = Readonly<Happening & { atMs: number; wallTime: number }>;

/** A demo may run for weeks. */
const ENTRIES_KEPT = 100_000;

export class Log {
  readonly #clock: Clock;
  readonly #entries: Entry[] = [];

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  add(happening: Happening): void {
    if (this.#entries.length === 2 * ENTRIES_KEPT) this.#entries.splice(0, ENTRIES_KEPT);
    this.#entries.push({ ...happening, atMs: this.#clock.now(), wallTime: this.#clock.wallTime() });
  }

  /** Oldest first. */
  of<Kind extends Entry['kind']>(kind: Kind): Extract<Entry, { kind: Kind }>[] {
    return this.#entries.filter((entry): entry is Extract<Entry, { kind: Kind }> => entry.kind === kind);
  }
}
