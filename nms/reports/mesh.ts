/** The reports about the mesh's links and routers, as the API gives them. */
import type { Context } from '../context.ts';
import type {
  Availability,
  LinkAvailability,
  LinksAvailability,
  Regions,
  RoutersAvailability,
  SinglePoints,
} from '../http/api.ts';
import type { Span } from '../store/history/tiers.ts';
import {
  availabilityOf,
  type LinkFigures,
  linkFigures,
  type Order,
  pastOf,
  routerFigures,
  worstFirst,
} from './availability.ts';
import { presentSpan } from './grid.ts';
import { type Names, namesIn } from './names.ts';
import { defaultMinOutages, regionsOf } from './regions.ts';
import { singlePointsOf } from './single-points.ts';

type Sources = Pick<Context, 'store' | 'clock'>;

const LISTED_AS_CUT_OFF = 50;

export interface AvailabilityOptions {
  readonly routerId: number | undefined;
  readonly sort: Order;
  readonly limit: number;
}

export function linksAvailability(
  { store, clock }: Sources,
  range: Span,
  options: AvailabilityOptions,
): LinksAvailability {
  const { routerId, sort, limit } = options;
  const span = pastOf(store, range, clock.wallTime());
  const nameOf = namesIn(store);
  const links = linkFigures(store, span, clock.wallTime())
    .filter(({ aId, bId }) => routerId === undefined || aId === routerId || bId === routerId)
    .sort(worstFirst(sort))
    .slice(0, limit);
  return { ...presentSpan(span), links: links.map((link) => presentLink(link, nameOf)) };
}

export function routersAvailability(
  { store, clock }: Sources,
  range: Span,
  options: AvailabilityOptions,
): RoutersAvailability {
  const { routerId, sort, limit } = options;
  const span = pastOf(store, range, clock.wallTime());
  const nameOf = namesIn(store);
  const routers = [...routerFigures(store, span, clock.wallTime())]
    .filter(([id]) => routerId === undefined || id === routerId)
    .sort(([, a], [, b]) => worstFirst(sort)(a, b))
    .slice(0, limit);
  return { ...presentSpan(span), routers: routers.map(([id, figures]) => ({ ...nameOf(id), ...figures })) };
}

export function flappingRegions({ store, clock }: Sources, range: Span, givenMinOutages: number | undefined): Regions {
  const span = pastOf(store, range, clock.wallTime());
  const links = linkFigures(store, span, clock.wallTime());
  // A young NMS has less history than the range asks for.
  const observedMs = links.reduce((longest, link) => Math.max(longest, link.observedMs), 0);
  const minOutages = givenMinOutages ?? defaultMinOutages(observedMs);
  const nameOf = namesIn(store);
  const regions = regionsOf(links, minOutages).map(({ routerIds, links: flapping, ...counts }) => ({
    center: nameOf(routerIds[0] as number),
    routers: routerIds.map(nameOf),
    links: flapping.map((link) => presentLink(link, nameOf)),
    ...counts,
  }));
  return { ...presentSpan(span), minOutages, regions };
}

export function singlePoints(
  { store, clock }: Sources,
  range: Span,
  seedIds: readonly number[],
  limit: number,
): SinglePoints {
  const nowMs = clock.wallTime();
  const span = pastOf(store, range, nowMs);
  const working = store.links.all().filter(({ state }) => state === 'up');
  const listed = singlePointsOf(working, seedIds).slice(0, limit);
  const involved = new Set(listed.flatMap(({ routerIds }) => routerIds));
  const figures = new Map<string, Availability>([
    ...[...routerFigures(store, span, nowMs)]
      .filter(([id]) => involved.has(id))
      .map(([id, own]) => [`${id}`, own] as const),
    ...linkFigures(store, span, nowMs)
      .filter(({ aId, bId }) => involved.has(aId) && involved.has(bId))
      .map(({ aId, bId, ...own }) => [`${aId},${bId}`, own] as const),
  ]);
  const nameOf = namesIn(store);
  const points = listed.map(({ routerIds, cutOffCount, cutOff }) => ({
    kind: routerIds.length === 1 ? ('router' as const) : ('link' as const),
    routers: routerIds.map(nameOf),
    cutOffCount,
    cutOff: cutOff(LISTED_AS_CUT_OFF).map((id) => nameOf(id).address),
    ...(figures.get(`${routerIds.toSorted((a, b) => a - b)}`) ?? availabilityOf(0)),
  }));
  return { ...presentSpan(span), points };
}

function presentLink({ aId, bId, ...figures }: LinkFigures, nameOf: Names): LinkAvailability {
  return { a: nameOf(aId), b: nameOf(bId), ...figures };
}
