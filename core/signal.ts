/** One kind of event, with synchronous listeners. */
export class Signal<Arguments extends unknown[] = []> {
  #listeners: readonly ((...values: Arguments) => void)[] = [];

  /** Returns the function that removes the listener. */
  on(listener: (...values: Arguments) => void): () => void {
    this.#listeners = [...this.#listeners, listener];
    return () => {
      this.#listeners = this.#listeners.filter((other) => other !== listener);
    };
  }

  emit(...values: Arguments): void {
    for (const listener of this.#listeners) listener(...values);
  }
}
