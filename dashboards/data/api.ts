/** Every route that the dashboard uses: a hook for each read, a function for each write. */
import type {
  History,
  LinkDetail,
  NeighborEvent,
  RouterDetail,
  RouterEvent,
  RouterOverrides,
  RouterSummary,
  Status,
  Topology,
} from '../../nms/http/api.ts';
import { REMEMBERED_HALF_LIVES } from '../history/outages.ts';
import type { Past, Span } from '../history/timeline.ts';
import { buildMesh, type Mesh } from '../mesh/mesh.ts';
import { serverNowMs, setServerTime } from './clock.ts';
import { request } from './http.ts';
import { type Loaded, refreshAll, setPace, supply, useResource } from './resource.ts';

const EVENT_LIMIT = 5000;
/** The API gives no more. */
const OUTAGE_LIMIT = 1000;
export const LISTED_EVENT_LIMIT = 1000;
const HISTORY_POINTS = 60;

export const routerPath = (address: string): string => `/routers/${encodeURIComponent(address)}`;

export function useGet<T>(path: string): Loaded<T> {
  return useResource(path, () => request<T>('GET', path));
}

export function useStatus(): Loaded<Status> {
  return useResource('status', async () => heed(await request<Status>('GET', '/status')), { ignoresRoutine: true });
}

export function receiveStatus(status: Status): void {
  supply('status', heed(status));
}

function heed(status: Status): Status {
  setServerTime(status.now);
  setPace({ pollIntervalMs: status.pollIntervalMs });
  return status;
}

export function useMesh(): Loaded<Mesh> {
  return useResource('mesh', () => fetchMesh(), { ignoresRoutine: true });
}

export async function fetchMesh(at?: string): Promise<Mesh> {
  return buildMesh(await request<Topology>('GET', `/topology?links=all${at ? `&at=${at}` : ''}`));
}

/** A link's last `rangeMs`. Its outages reach further back, as far as they count in its score. */
export function useLink(a: string, b: string, rangeMs: number): Loaded<{ link: LinkDetail; span: Span }> {
  const memoryMs = REMEMBERED_HALF_LIVES * (useStatus().data?.flap.halfLifeMs ?? 0);
  const path = `/links/${encodeURIComponent(a)}/${encodeURIComponent(b)}`;
  return useResource(`${path} ${rangeMs} ${memoryMs}`, async () => {
    const from = new Date(serverNowMs() - rangeMs - memoryMs).toISOString();
    const link = await request<LinkDetail>('GET', `${path}?from=${from}`);
    const toMs = serverNowMs();
    const knownFrom = link.outages[OUTAGE_LIMIT - 1]?.lostAt ?? link.foundAt;
    return { link, span: { fromMs: Math.min(toMs - 1, Math.max(toMs - rangeMs, Date.parse(knownFrom))), toMs } };
  });
}

export function useRouters(): Loaded<RouterSummary[]> {
  return useGet('/routers');
}

export function useRouter(address: string): Loaded<RouterDetail> {
  return useGet(routerPath(address));
}

/** A router's last `rangeMs`. Its events reach further back: they tell the state in which the range begins. */
export function usePast(address: string, rangeMs: number): Loaded<Past> {
  return useResource(`past ${address} ${rangeMs}`, async () => {
    // Samples are merged from `from` on. A start that moves in whole steps keeps them the same between refreshes.
    const stepMs = rangeMs / HISTORY_POINTS;
    const atMs = serverNowMs();
    const toMs = Math.ceil(atMs / stepMs) * stepMs;
    const range = `from=${new Date(toMs - rangeMs).toISOString()}&to=${new Date(toMs).toISOString()}`;
    const [history, events] = await Promise.all([
      request<History>('GET', `${routerPath(address)}/history?${range}&points=${HISTORY_POINTS}`),
      request<NeighborEvent[]>('GET', `${routerPath(address)}/events?kind=neighbor-state&limit=${EVENT_LIMIT}`),
    ]);
    return { history, events, atMs };
  });
}

export function useEvents(address: string, rangeMs: number): Loaded<RouterEvent[]> {
  return useResource(`events ${address} ${rangeMs}`, () => {
    const from = new Date(serverNowMs() - rangeMs).toISOString();
    return request('GET', `${routerPath(address)}/events?kind=notable&from=${from}&limit=${LISTED_EVENT_LIMIT}`);
  });
}

export async function overrideRouter(address: string, overrides: RouterOverrides): Promise<void> {
  await request('PATCH', routerPath(address), overrides);
  refreshAll();
}

export async function forgetRouter(address: string): Promise<void> {
  await request('DELETE', routerPath(address));
  refreshAll();
}

/** Loads the page again, so that nothing of the mesh stays in it. */
export async function logOut(): Promise<void> {
  await request('DELETE', '/session');
  location.assign('/');
}
