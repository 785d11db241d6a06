/** A slot and its count share one number. A Map takes five times the memory, and every router has several of these. */
const COUNTS_PER_SLOT = 2 ** 20;

const slotIn = (entry: number): number => Math.floor(entry / COUNTS_PER_SLOT);

/** How many events each slot has. Only slots that have any take room. */
export class SlotCounts {
  /** In order. */
  readonly #entries: number[] = [];

  get isEmpty(): boolean {
    return this.#entries.length === 0;
  }

  add(slot: number): void {
    const entries = this.#entries;
    let position = entries.length;
    while (position > 0 && slotIn(entries[position - 1] as number) > slot) position--;
    const entry = position > 0 ? (entries[position - 1] as number) : -Infinity;
    if (slotIn(entry) !== slot) entries.splice(position, 0, slot * COUNTS_PER_SLOT + 1);
    else if (slotIn(entry + 1) === slot) entries[position - 1] = entry + 1;
  }

  /** Of the slots from `fromSlot` up to, but not including, `toSlot`. */
  sum(fromSlot: number, toSlot: number, counts: (slot: number) => boolean = () => true): number {
    let sum = 0;
    for (let position = this.#entries.length - 1; position >= 0; position--) {
      const entry = this.#entries[position] as number;
      const slot = slotIn(entry);
      if (slot < fromSlot) break;
      if (slot < toSlot && counts(slot)) sum += entry - slot * COUNTS_PER_SLOT;
    }
    return sum;
  }

  /** One for each of those slots. */
  between(fromSlot: number, toSlot: number): number[] {
    const counts = new Array<number>(toSlot - fromSlot).fill(0);
    for (const entry of this.#entries) {
      const slot = slotIn(entry);
      if (slot >= fromSlot && slot < toSlot) counts[slot - fromSlot] = entry - slot * COUNTS_PER_SLOT;
    }
    return counts;
  }

  forgetBefore(firstSlot: number): void {
    const kept = this.#entries.findIndex((entry) => slotIn(entry) >= firstSlot);
    if (kept !== 0) this.#entries.splice(0, kept < 0 ? Infinity : kept);
  }
}
