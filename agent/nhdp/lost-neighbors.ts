import type { Address } from '../../core/address.ts';
import type { Clock } from '../../core/clock.ts';
import { Deadlines } from '../../core/deadlines.ts';
import { LIMITS } from '../limits.ts';
import type { Change } from './events.ts';
import type { LostNeighborTuple, NeighborTuple } from './tuples.ts';

/** The Lost Neighbor Set (RFC 6130 §8.2). */
export class LostNeighbors {
  readonly tuples = new Map<Address, LostNeighborTuple>();
  readonly #clock: Clock;
  readonly #tell: (tuple: LostNeighborTuple, change: Change) => void;
  readonly #deadlines: Deadlines<LostNeighborTuple>;
  #holdTimeMs = 0;

  constructor(clock: Clock, tell: (tuple: LostNeighborTuple, change: Change) => void) {
    this.#clock = clock;
    this.#tell = tell;
    this.#deadlines = new Deadlines(
      clock,
      (tuple) => tuple.timeMs,
      (tuple) => this.remove([tuple.address]),
    );
  }

  /** §5.5: a new N_HOLD_TIME also holds for the tuples that exist. */
  setHoldTime(holdTimeMs: number): void {
    for (const tuple of this.tuples.values()) {
      tuple.timeMs += holdTimeMs - this.#holdTimeMs;
      this.#deadlines.watch(tuple);
    }
    this.#holdTimeMs = holdTimeMs;
  }

  add(addresses: readonly Address[], neighbor: NeighborTuple): void {
    for (const address of addresses) {
      if (this.#holdTimeMs === 0 || this.tuples.size >= LIMITS.lostNeighborTuples) return;
      if (this.tuples.has(address)) continue;
      const tuple = { address, neighbor, timeMs: this.#clock.now() + this.#holdTimeMs };
      this.tuples.set(address, tuple);
      this.#deadlines.watch(tuple);
      this.#tell(tuple, 'added');
    }
  }

  remove(addresses: Iterable<Address>): void {
    for (const address of addresses) {
      const tuple = this.tuples.get(address);
      if (!tuple) continue;
      this.tuples.delete(address);
      this.#deadlines.forget(tuple);
      this.#tell(tuple, 'removed');
    }
  }
}
