/** Data that keeps itself fresh for as long as a component shows it. Components that use one key share one request. */
import { useLayoutEffect } from 'preact/hooks';
import type { ApiError } from './http.ts';
import { Store, useStore } from './store.ts';

/** Neither field: still loading. Both: `data` is the last that arrived, and is no longer fresh. */
export interface Loaded<T> {
  readonly data?: T;
  readonly error?: ApiError;
}

/** Long enough to carry data from one view to the next, and too short for it to grow old unseen. */
const LINGER_MS = 2000;
/** A slow reply is asked for less often, so that a big mesh or a thin link is not kept busy. */
const IDLE_PER_BUSY = 5;
const MAX_PAUSE_MS = 30_000;

const resources = new Map<string, Resource<unknown>>();
let refreshIntervalMs = 2500;

class Resource<T> extends Store<Loaded<T>> {
  readonly #key: string;
  readonly #load: () => Promise<T>;
  #users = 0;
  #latestRequest = 0;
  #refreshTimer: number | undefined;
  #lingerTimer: number | undefined;

  constructor(key: string, load: () => Promise<T>) {
    super({});
    this.#key = key;
    this.#load = load;
  }

  retain(): () => void {
    this.#users++;
    clearTimeout(this.#lingerTimer);
    if (this.#latestRequest === 0) void this.refresh();
    return () => {
      if (--this.#users === 0) this.#lingerTimer = window.setTimeout(() => this.#dispose(), LINGER_MS);
    };
  }

  async refresh(): Promise<void> {
    clearTimeout(this.#refreshTimer);
    const request = ++this.#latestRequest;
    const startedMs = performance.now();
    const loaded = await this.#load().then(
      (data): Loaded<T> => ({ data }),
      (error: ApiError): Loaded<T> => ({ data: this.value.data, error }),
    );
    if (request !== this.#latestRequest) return;
    this.set(loaded);
    const restMs = loaded.error ? 0 : Math.min(MAX_PAUSE_MS, IDLE_PER_BUSY * (performance.now() - startedMs));
    this.#refreshTimer = window.setTimeout(
      () => document.hidden || void this.refresh(),
      Math.max(refreshIntervalMs, restMs),
    );
  }

  #dispose(): void {
    clearTimeout(this.#refreshTimer);
    this.#latestRequest++;
    resources.delete(this.#key);
  }
}

/** `key` must name everything that `load` depends on. */
export function useResource<T>(key: string, load: () => Promise<T>): Loaded<T> {
  const resource = (resources.get(key) as Resource<T> | undefined) ?? new Resource(key, load);
  resources.set(key, resource as Resource<unknown>);
  // At once, or a lingering resource could be disposed of between this render and its effect.
  useLayoutEffect(() => resource.retain(), [resource]);
  return useStore(resource);
}

export function refreshAll(): void {
  for (const resource of resources.values()) void resource.refresh();
}

/** Twice per poll of the NMS, within what a person would wait and a server would mind. */
export function followPollInterval(pollIntervalMs: number): void {
  refreshIntervalMs = Math.min(10_000, Math.max(1000, pollIntervalMs / 2));
}

document.addEventListener('visibilitychange', () => document.hidden || refreshAll());
window.addEventListener('online', refreshAll);
