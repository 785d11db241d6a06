import { useEffect, useState } from 'preact/hooks';
import { Signal } from '../../core/signal.ts';

/** A value that lives outside the component tree. */
export class Store<T> {
  readonly #changed = new Signal();
  #value: T;

  constructor(value: T) {
    this.#value = value;
  }

  get value(): T {
    return this.#value;
  }

  set(value: T): void {
    if (value === this.#value) return;
    this.#value = value;
    this.#changed.emit();
  }

  subscribe(listener: () => void): () => void {
    return this.#changed.on(listener);
  }
}

/** The store's value. The component renders again when it changes. */
export function useStore<T>(store: Store<T>): T {
  const [, rerender] = useState({});
  const rendered = store.value;
  useEffect(() => {
    if (store.value !== rendered) rerender({});
    return store.subscribe(() => rerender({}));
  }, [store]);
  return rendered;
}
