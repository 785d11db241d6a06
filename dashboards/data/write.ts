import { request } from './http.ts';
import { refreshAll } from './resource.ts';

/** A request after which what the page shows may be out of date, even if it fails. */
export async function write<T>(...call: Parameters<typeof request>): Promise<T> {
  try {
    return await request<T>(...call);
  } finally {
    refreshAll();
  }
}
