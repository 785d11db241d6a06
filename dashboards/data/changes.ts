import type {
  AdviceList,
  Change,
  ChangePreview,
  ChangeRequest,
  ParameterInfo,
  RouterParameters,
} from '../../nms/http/api.ts';
import { hrefOf } from '../shell/navigation.ts';
import { type Answer, useAnswer } from './answer.ts';
import { routerPath, useGet } from './api.ts';
import { ApiError, request } from './http.ts';
import { type Loaded, useResource } from './resource.ts';
import { write } from './write.ts';

let catalog: ParameterInfo[] | undefined;

const ask = <T>(path: string): Promise<T> => request('GET', path, undefined, { isSlow: true });

export function useCatalog(): Loaded<ParameterInfo[]> {
  const loaded = useResource('catalog', async () => (catalog ??= await request<ParameterInfo[]>('GET', '/parameters')));
  return catalog ? { data: catalog } : loaded;
}

export function useParameters(address: string | undefined): Answer<RouterParameters> {
  return useAnswer(address, () => ask(`${routerPath(address ?? '')}/parameters`));
}

export function useAdvice(alertId?: number): Answer<AdviceList> {
  const path = hrefOf('/advice', { alert: alertId?.toString() });
  return useAnswer(path, () => ask(path));
}

export function usePreview(change: ChangeRequest): Answer<ChangePreview> {
  return useAnswer(JSON.stringify(change), () => request('POST', '/changes/preview', change));
}

export function useChanges(query: { limit: number; router?: string; before?: string }): Loaded<Change[]> {
  return useGet(hrefOf('/changes', { ...query, limit: String(query.limit) }));
}

export function useChange(id: string): Loaded<Change> {
  return useGet(`/changes/${encodeURIComponent(id)}`);
}

export const applyChange = (change: ChangeRequest): Promise<Change> => post('/changes', change);
export const cancelChange = (id: number): Promise<Change> => post(`/changes/${id}/cancel`, {});
export const revertChange = (id: number): Promise<Change> => post(`/changes/${id}/revert`, {});

/** Resolves whatever the routers made of the change: a refusal is one of its results, not an error. */
async function post(path: string, body: object): Promise<Change> {
  try {
    return await write<Change>('POST', path, body);
  } catch (error) {
    if (error instanceof ApiError && (error.body as Partial<Change> | undefined)?.results) return error.body as Change;
    throw error;
  }
}
