/** What a router is asked for over the mesh, so only on request. */
import type {
  ConflictRow,
  Extensions,
  ImportRow,
  KeyRow,
  MprRow,
  NetworkRow,
  RefusalRow,
  RouteRow,
  SourceRouteRow,
  TrafficRow,
  TwoHopRow,
} from '../../nms/http/api.ts';
import { type Answer, useAnswer } from './answer.ts';
import { routerPath } from './api.ts';
import { request } from './http.ts';

export interface Tables {
  'two-hop': TwoHopRow;
  mprs: MprRow;
  routes: RouteRow;
  networks: NetworkRow;
  traffic: TrafficRow;
  keys: KeyRow;
  refusals: RefusalRow;
  conflicts: ConflictRow;
  'source-routes': SourceRouteRow;
  imports: ImportRow;
}

export function useTable<Name extends keyof Tables>(address: string, name: Name): Answer<Tables[Name][]> {
  const path = `${routerPath(address)}/tables/${name}`;
  return useAnswer(path, () => request('GET', path, undefined, { isSlow: true }));
}

export function useExtensions(address: string): Answer<Extensions> {
  const path = `${routerPath(address)}/extensions`;
  return useAnswer(path, () => request('GET', path, undefined, { isSlow: true }));
}

/** See `NextHopOf`. */
export function askNextHop(address: string, destination: string): Promise<string | null | undefined> {
  const path = `${routerPath(address)}/tables/routes?${new URLSearchParams({ destination })}`;
  return request<RouteRow[]>('GET', path).then(
    ([route]) => (route ? (route.nextHop?.router ?? undefined) : null),
    () => undefined,
  );
}
