/** Data that keeps itself fresh for as long as a component shows it. Components that use one key share one request. */
import { useLayoutEffect } from 'preact/hooks';
import type { ApiError } from './http.ts';
import { type News, type Pace, pauseMs } from './pace.ts';
import { Store, useStore } from './store.ts';

/** Neither field: still loading. Both: `data` is the last that arrived, and is no longer fresh. */
export interface Loaded<T> {
  readonly data?: T;
  readonly error?: ApiError;
}

/** Long enough to carry data from one view to the next, and too short for it to grow old unseen. */
const LINGER_MS = 2000;

const resources = new Map<string, Resource<unknown>>();
const pace: Pace = { isLive: false, pollIntervalMs: 5000 };

class Resource<T> extends Store<Loaded<T>> {
  readonly #key: string;
  readonly #load: () => Promise<T>;
  readonly #ignoresRoutine: boolean;
  #users = 0;
  #latestRequest = 0;
  /** What has been heard since the latest request set out. */
  #news: News = 'none';
  /** Absent while a request is under way. */
  #reply: { atMs: number; tookMs: number } | undefined;
  #refreshTimer: number | undefined;
  #lingerTimer: number | undefined;

  constructor(key: string, load: () => Promise<T>, ignoresRoutine: boolean) {
    super({});
    this.#key = key;
    this.#load = load;
    this.#ignoresRoutine = ignoresRoutine;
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
    this.#news = 'none';
    this.#reply = undefined;
    const request = ++this.#latestRequest;
    const startedMs = performance.now();
    const loaded = await this.#load().then(
      (data): Loaded<T> => ({ data }),
      (error: ApiError): Loaded<T> => ({ data: this.value.data, error }),
    );
    if (request !== this.#latestRequest) return;
    this.#reply = { atMs: performance.now(), tookMs: performance.now() - startedMs };
    this.set(loaded);
    this.#schedule();
  }

  hear(news: News): void {
    if (news === 'urgent' || (this.#news === 'none' && !this.#ignoresRoutine)) this.#news = news;
    this.#schedule();
  }

  #schedule(): void {
    if (!this.#reply) return;
    const { atMs, tookMs } = this.#reply;
    const dueMs = atMs + pauseMs(pace, { news: this.#news, tookMs, hasFailed: this.value.error !== undefined });
    clearTimeout(this.#refreshTimer);
    this.#refreshTimer = window.setTimeout(() => document.hidden || void this.refresh(), dueMs - performance.now());
  }

  #dispose(): void {
    clearTimeout(this.#refreshTimer);
    this.#latestRequest++;
    resources.delete(this.#key);
  }
}

/** `key` must name everything that `load` depends on. `ignoresRoutine`: a poll that changes no router or link does not touch it. */
export function useResource<T>(key: string, load: () => Promise<T>, { ignoresRoutine = false } = {}): Loaded<T> {
  const resource = (resources.get(key) as Resource<T> | undefined) ?? new Resource(key, load, ignoresRoutine);
  resources.set(key, resource as Resource<unknown>);
  // At once, or a lingering resource could be disposed of between this render and its effect.
  useLayoutEffect(() => resource.retain(), [resource]);
  return useStore(resource);
}

/** Gives a resource data that came without being asked for. */
export function supply<T>(key: string, data: T): void {
  resources.get(key)?.set({ data });
}

export function refresh(key: string): void {
  void resources.get(key)?.refresh();
}

export function refreshAll(): void {
  for (const resource of resources.values()) void resource.refresh();
}

export function announce(news: News): void {
  for (const resource of resources.values()) resource.hear(news);
}

export function setPace(change: Partial<Pace>): void {
  Object.assign(pace, change);
  announce('none');
}

document.addEventListener('visibilitychange', () => document.hidden || refreshAll());
window.addEventListener('online', refreshAll);
