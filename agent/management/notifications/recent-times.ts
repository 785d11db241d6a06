/** One more than the highest threshold that the MIBs allow. */
const KEPT = 256;

/** When something happened, as far back as any threshold needs. */
export class RecentTimes {
  readonly #timesMs: number[] = [];
  #count = 0;

  add(timeMs: number): void {
    this.#timesMs[this.#count++ % KEPT] = timeMs;
  }

  hasAtLeast(count: number, sinceMs: number): boolean {
    return count === 0 || (this.#timesMs[(this.#count - count) % KEPT] ?? -Infinity) > sinceMs;
  }
}
