import { useRef } from 'preact/hooks';
import type { ParameterChanges } from '../../../nms/http/api.ts';
import { routerPath, useStatus } from '../../data/api.ts';
import { useCatalog } from '../../data/changes.ts';
import { request } from '../../data/http.ts';
import { type Loaded, useResource } from '../../data/resource.ts';
import type { Mark } from '../../history/annotations.ts';
import { hrefOf } from '../../shell/navigation.ts';
import { binsOver } from './bars.ts';
import { marksOf } from './marks.ts';
import { iso, type Period, spanOf, usePeriod } from './period.ts';

/** A report's route under /api/v1, with its query but for the time. */
export interface Source {
  readonly path: string;
  readonly query?: Record<string, string | undefined>;
  /** For a report over time. */
  readonly bins?: { readonly most: number; readonly leastMs?: number };
}

export const ofRouter = (router: string, report: string, query?: Source['query'], bins?: Source['bins']): Source => ({
  path: `${routerPath(router)}/reports/${report}`,
  query,
  bins,
});

export function urlOf({ path, query, bins }: Source, period: Period, more?: Source['query']): string {
  const binned = bins && binsOver(spanOf(period), bins.most, bins.leastMs);
  const { fromMs, toMs } = binned ?? spanOf(period);
  return hrefOf(path, { bins: binned?.bins.toString(), ...query, from: iso(fromMs), to: iso(toMs), ...more });
}

/** For the time that the URL names. While another time is fetched, the last stays, so that a zoom moves no card. */
export function useReport<T>(source: Source): Loaded<T> & { isPending: boolean } {
  const [period, name] = [usePeriod(), JSON.stringify(source)];
  const { data, error } = useResource(name + JSON.stringify(period), () => request<T>('GET', urlOf(source, period)));
  const last = useRef({ name, data });
  const isPending = data === undefined && !error;
  if (!isPending || last.current.name !== name) last.current = { name, data };
  return { data: last.current.data, error, isPending };
}

/** Without the empty bins from before the NMS's first day, unless that time was asked for. They are no gap. */
export function useSinceStart<Bin extends { to: string }>(bins: readonly Bin[], isKnown: (bin: Bin) => boolean): Bin[] {
  const [{ fromMs }, start] = [usePeriod(), useStatus().data?.historyFrom ?? ''];
  return bins.slice(fromMs === undefined ? bins.findIndex((bin) => isKnown(bin) || bin.to > start) : 0);
}

export function useMarks(router: string): Mark[] {
  const changes = useReport<ParameterChanges>({ path: '/reports/parameter-changes', query: { router } }).data?.changes;
  return marksOf(changes ?? [], useCatalog().data ?? []);
}
