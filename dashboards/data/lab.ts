/** The demo's controls. */
import type { LabFaults, LabLink, LabRouter } from '../../nms/http/api.ts';
import { useGet, useStatus } from './api.ts';
import { request } from './http.ts';
import { type Loaded, refreshAll } from './resource.ts';
import { useMayWrite } from './session.ts';

/** The other hooks here are only for when this is true. */
export function useMayControlLab(): boolean {
  const mayWrite = useMayWrite();
  return Boolean(useStatus().data?.simulated) && mayWrite;
}

export function useLabFaults(): Loaded<LabFaults> {
  return useGet('/lab');
}

export async function setLabLink(link: LabLink): Promise<void> {
  await request('PUT', '/lab/links', link);
  refreshAll();
}

export async function setLabRouter(router: LabRouter): Promise<void> {
  await request('PUT', '/lab/routers', router);
  refreshAll();
}
