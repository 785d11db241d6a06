import type { ParameterChanges } from '../../../nms/http/api.ts';
import { routerPath } from '../../data/api.ts';
import { useCatalog } from '../../data/changes.ts';
import { request } from '../../data/http.ts';
import { type Loaded, useResource } from '../../data/resource.ts';
import type { Mark } from '../../history/annotations.ts';
import { hrefOf } from '../../shell/navigation.ts';
import { marksOf } from './marks.ts';
import { iso, type Period, spanOf, usePeriod } from './period.ts';

/** A report's route under /api/v1, with its query but for the time. */
export interface Source {
  readonly path: string;
  readonly query?: Record<string, string | undefined>;
}

export const ofRouter = (router: string, report: string, query?: Source['query']): Source => ({
  path: `${routerPath(router)}/reports/${report}`,
  query,
});

export function urlOf({ path, query }: Source, period: Period, more?: Source['query']): string {
  const { fromMs, toMs } = spanOf(period);
  return hrefOf(path, { ...query, from: iso(fromMs), to: iso(toMs), ...more });
}

/** For the time that the URL names. */
export function useReport<T>(source: Source): Loaded<T> {
  const period = usePeriod();
  return useResource(JSON.stringify([source, period]), () => request<T>('GET', urlOf(source, period)));
}

export function useMarks(router: string): Mark[] {
  const changes = useReport<ParameterChanges>({ path: '/reports/parameter-changes', query: { router } }).data?.changes;
  return marksOf(changes ?? [], useCatalog().data ?? []);
}
