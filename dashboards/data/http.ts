import type { Problem } from '../../nms/http/api.ts';
import { Store } from './store.ts';

const READ_TIMEOUT_MS = 15_000;

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** True from the first 401 on. */
export const loggedOut = new Store(false);

/** `message` is a sentence for the user. `status` is 0 if no reply came. */
export class ApiError extends Error {
  readonly status: number;
  readonly body: unknown;

  constructor(status: number, body?: unknown) {
    const fallback = status === 0 ? 'Meshwarden does not answer.' : `Meshwarden answered with HTTP status ${status}.`;
    super((body as Partial<Problem> | undefined)?.message ?? fallback);
    this.status = status;
    this.body = body;
  }
}

/**
 * Calls a route under /api/v1. Rejects with an ApiError. `isSlow`: it takes as long as the routers do, and giving up on it
 * would only hide its outcome.
 */
export async function request<T>(
  method: Method,
  path: string,
  body?: unknown,
  { isSlow = method !== 'GET' } = {},
): Promise<T> {
  const { status, ok, text } = await exchange(`/api/v1${path}`, {
    method,
    cache: 'no-store',
    signal: isSlow ? null : AbortSignal.timeout(READ_TIMEOUT_MS),
    ...(body !== undefined && contentOf(body)),
  });
  if (status === 401) loggedOut.set(true);
  const reply = parse(text);
  // A captive portal answers 200 with a page of its own.
  if (!ok || (reply === undefined && status !== 204)) throw new ApiError(ok ? 0 : status, reply);
  return reply as T;
}

/** A Blob goes as it is, under its own type. */
function contentOf(body: unknown): RequestInit {
  if (body instanceof Blob) return { body };
  return { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
}

async function exchange(url: string, init: RequestInit): Promise<{ status: number; ok: boolean; text: string }> {
  try {
    const response = await fetch(url, init);
    return { status: response.status, ok: response.ok, text: await response.text() };
  } catch {
    throw new ApiError(0);
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
