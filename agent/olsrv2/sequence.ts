/** 16-bit sequence numbers (RFC 7181 §21), and how they carry on across a restart. */

export function isNewer(a: number, b: number): boolean {
  return a !== b && ((a - b) & 0xffff) < 0x8000;
}

/** The first numbers that a router may use. */
export interface SequenceStart {
  readonly message: number;
  readonly ansn: number;
}

/** Numbers are reserved in blocks, so that flash memory is written about once an hour and not for every TC. */
const BLOCK = 1024;

/** Far below half of the numbers, which leaves room for those that are taken between two TCs. */
const LONGEST_ANSN_LAG = 4096;

/** One source for both families: a number only has to be newer than the last one, not its successor. */
export class SequenceNumbers {
  readonly #next: { message: number; ansn: number };
  readonly #reserve: (start: SequenceStart) => void;
  #left = 0;

  /** `reserve` gets the start for the next run, before any number below it is used. */
  constructor(start: SequenceStart, reserve: (start: SequenceStart) => void = () => {}) {
    this.#next = { ...start };
    this.#reserve = reserve;
  }

  /** `ansn`, or a new one if the other family has taken so many that the next might soon look older than it. */
  keepUp(ansn: number): number {
    return ((this.#next.ansn - ansn) & 0xffff) > LONGEST_ANSN_LAG ? this.take('ansn') : ansn;
  }

  take(kind: keyof SequenceStart): number {
    if (this.#left === 0) {
      this.#reserve({ message: (this.#next.message + BLOCK) & 0xffff, ansn: (this.#next.ansn + BLOCK) & 0xffff });
      this.#left = BLOCK;
    }
    this.#left--;
    const number = this.#next[kind] & 0xffff;
    this.#next[kind] = number + 1;
    return number;
  }
}
