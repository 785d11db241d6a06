import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Clock } from '../../core/clock.ts';
import type { DatagramSocket } from '../../core/datagram.ts';
import type { VirtualClock } from '../virtual-clock.ts';

/**
 * Runs virtual time for code that awaits, such as the NMS. That code gets this clock and these sockets, and time stands
 * still after each of its events until its promises have settled. `runForAsync` lets them settle after a step of time,
 * so there the other timers on the clock would shift them.
 */
export class Settling {
  readonly clock: Clock;
  readonly #virtual: VirtualClock;
  #isStirred = false;

  constructor(virtual: VirtualClock) {
    this.#virtual = virtual;
    this.clock = {
      now: () => virtual.now(),
      wallTime: () => virtual.wallTime(),
      at: (timeMs, action) => virtual.at(timeMs, this.#stirring(action)),
    };
  }

  socket(socket: DatagramSocket): DatagramSocket {
    return { ...socket, onDatagram: (receiver) => socket.onDatagram(this.#stirring(receiver)) };
  }

  async runUntil(timeMs: number): Promise<void> {
    const virtual = this.#virtual;
    do {
      await nextTurn();
      this.#isStirred = false;
      while (!this.#isStirred && virtual.nextDueMs <= timeMs) virtual.runUntil(virtual.nextDueMs);
    } while (this.#isStirred);
    virtual.runUntil(timeMs);
  }

  #stirring<Arguments extends unknown[]>(action: (...values: Arguments) => void): (...values: Arguments) => void {
    return (...values) => {
      this.#isStirred = true;
      action(...values);
    };
  }
}
