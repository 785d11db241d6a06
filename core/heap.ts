/** A binary min-heap. Items of equal priority come out in the order in which they went in. */
export class Heap<T> {
  readonly #items: T[] = [];
  readonly #priorities: number[] = [];
  readonly #orders: number[] = [];
  #pushed = 0;

  get size(): number {
    return this.#items.length;
  }

  /** Infinity when the heap is empty. */
  get lowestPriority(): number {
    return this.#priorities[0] ?? Infinity;
  }

  push(item: T, priority: number): void {
    let slot = this.#items.length;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if ((this.#priorities[parent] as number) <= priority) break;
      this.#move(parent, slot);
      slot = parent;
    }
    this.#place(slot, item, priority, this.#pushed++);
  }

  pop(): T | undefined {
    const top = this.#items[0];
    const last = this.#items.length - 1;
    if (last < 0) return undefined;
    let slot = 0;
    for (let child = 1; child < last; child = 2 * slot + 1) {
      if (child + 1 < last && this.#precedes(child + 1, child)) child++;
      if (this.#precedes(last, child)) break;
      this.#move(child, slot);
      slot = child;
    }
    this.#move(last, slot);
    this.#items.pop();
    this.#priorities.pop();
    this.#orders.pop();
    return top;
  }

  #precedes(a: number, b: number): boolean {
    const first = this.#priorities[a] as number;
    const second = this.#priorities[b] as number;
    return first < second || (first === second && (this.#orders[a] as number) < (this.#orders[b] as number));
  }

  #move(from: number, to: number): void {
    this.#place(to, this.#items[from] as T, this.#priorities[from] as number, this.#orders[from] as number);
  }

  #place(slot: number, item: T, priority: number, order: number): void {
    this.#items[slot] = item;
    this.#priorities[slot] = priority;
    this.#orders[slot] = order;
  }
}
