/** `unreachable`: one alert for each part of the mesh that has gone silent. It grows and shrinks with that part. */
import { describeDuration } from '../../../core/duration.ts';
import type { AlertRecord, Finding } from '../../store/alerts/alerts.ts';
import type { LinkRecord } from '../../store/mesh/links.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import { Graph, groupByOverlap } from '../graph.ts';
import { linkEvidence, listOf, namesOf, routerEvidence } from '../wording.ts';
import { type Cut, Darkness } from './darkness.ts';
import type { Tools } from './tools.ts';

const KIND = 'unreachable';

/** On a lossy path three polls can fail by chance. With no link down, a few quick retries must fail too. */
const DOUBT_MS = 15_000;

/** A silent router, or an alert. Those with a key in common have one cause. */
interface Piece {
  readonly keys: readonly number[];
  readonly router?: RouterRecord;
  readonly alert?: AlertRecord;
}

/** `silentSinceMs` lasts from one review to the next: when each router was first found unreachable. */
export function reviewUnreachable(tools: Tools, silentSinceMs: Map<number, number>): void {
  const { store, book, maintenance, clock } = tools;
  const open = store.alerts.allOpen(KIND);
  if (open.length + silentSinceMs.size + store.routers.countByState().unreachable === 0) return;
  const graph = new Graph(store);
  const refusals = new Set(store.clues.refusingRouterIds());
  const silent = [...graph.routers.values()].filter(({ id, state }) => state === 'unreachable' && !refusals.has(id));
  const darkness = new Darkness(tools, graph, silent);
  const alerts = open.map((alert) => ({ alert, keys: book.routerIdsOf(alert) }));
  const listed = new Set(alerts.flatMap(({ keys }) => keys));
  const stillSilent = new Set(silent.map(({ id }) => id));
  for (const id of silentSinceMs.keys()) if (!stillSilent.has(id)) silentSinceMs.delete(id);
  for (const id of stillSilent) if (!silentSinceMs.has(id)) silentSinceMs.set(id, clock.now());
  const isInDoubt = ({ id }: RouterRecord): boolean =>
    !darkness.isTotal &&
    darkness.regionOf(id).cuts.length === 0 &&
    clock.now() - (silentSinceMs.get(id) ?? 0) < DOUBT_MS;

  const pieces: Piece[] = [
    ...alerts.map(({ alert, keys }) => ({ alert, keys: keys.filter((id) => stillSilent.has(id)) })),
    ...silent
      .filter(({ id }) => listed.has(id) || !maintenance.covers(id, clock.wallTime()))
      .map((router) => ({ router, keys: [router.id, darkness.regionOf(router.id).key] })),
  ];
  for (const group of groupByOverlap(pieces, ({ keys }) => keys)) {
    const routers = group.flatMap(({ router }) => router ?? []);
    const existing = group.flatMap(({ alert }) => alert ?? []);
    if (routers.length === 0) {
      for (const alert of existing) book.clear(alert, { summary: describePast(tools, alert) });
    } else if (existing.length > 0) {
      book.record(findingOf(darkness, routers, existing[0] as AlertRecord), existing);
    } else if (routers.every(isInDoubt)) {
      for (const { id } of routers) tools.pollSoon(id);
    } else if (!routers.every((router) => isFlapping(tools, darkness, router))) {
      raise(tools, findingOf(darkness, routers, { sinceMs: clock.wallTime(), latestMs: clock.wallTime() }));
    }
  }
}

/** Routers that go again soon after they came back get their alert again, and not one more. */
function raise({ store, book, clock, settings }: Tools, finding: Finding): void {
  const former = store.alerts.clearedSince(KIND, clock.wallTime() - settings.flap.halfLifeMs).find((alert) => {
    const routerIds = book.routerIdsOf(alert);
    return finding.routerIds.every((id) => routerIds.includes(id)) && alert.subjectId === finding.subjectId;
  });
  book.record(finding, former ? [former] : []);
}

/** Whether the router is behind a link that keeps dropping, and this is no more than one of its usual outages. */
function isFlapping(tools: Tools, darkness: Darkness, router: RouterRecord): boolean {
  const nowMs = tools.clock.wallTime();
  if (nowMs - (router.lastPollMs ?? 0) > tools.settings.flap.halfLifeMs) return false;
  return darkness.shakyLinksBefore(router.id).some((link) => nowMs - link.sinceMs < patienceMs(tools, link));
}

function patienceMs({ store, settings, clock }: Tools, link: LinkRecord): number {
  const { unreachableAfterMs, pollIntervalMs, flap } = settings;
  // The link may be back without the NMS knowing, and the router may be back without having been asked.
  const leastMs = Math.max(unreachableAfterMs, pollIntervalMs);
  const hasAlert =
    store.alerts.findOpen('neighbor-flapping', link.id) ??
    store.alerts.findOpen('unstable-router', link.aId) ??
    store.alerts.findOpen('unstable-router', link.bId);
  if (!hasAlert) return leastMs;
  return store.clues
    .lossesOf(link.id, clock.wallTime() - 2 * flap.halfLifeMs)
    .reduce((most, { lostMs, overByMs }) => Math.max(most, 2 * ((overByMs ?? lostMs) - lostMs)), leastMs);
}

function findingOf(
  darkness: Darkness,
  routers: readonly RouterRecord[],
  known: Pick<Finding, 'sinceMs' | 'latestMs'>,
): Finding {
  const regions = new Set(routers.map(({ id }) => darkness.regionOf(id)));
  const cuts = [...regions].flatMap((region) => region.cuts);
  return {
    kind: KIND,
    subjectId: cuts.reduce((first, { link }) => Math.min(first || link.id, link.id), 0),
    routerIds: routers.map(({ id }) => id),
    sinceMs: routers.reduce((first, { lastPollMs }) => Math.min(first, lastPollMs ?? first), known.sinceMs),
    latestMs: known.latestMs,
    occurrences: 1,
    summary: `${namesOf(routers)} ${routers.length > 1 ? 'are' : 'is'} unreachable. ${describeCause(darkness, routers, cuts)}`,
    evidence: [...cuts.map(({ near, far }) => linkEvidence(near, far)), ...routers.map((one) => routerEvidence(one))],
  };
}

function describeCause(darkness: Darkness, routers: readonly RouterRecord[], cuts: readonly Cut[]): string {
  const [first, second] = cuts;
  if (darkness.isTotal) return "No router answers, so the fault may lie in the NMS's own connection to the mesh.";
  if (!first) return routers.length === 1 ? `${routers[0]?.problem}` : 'They do not answer SNMP, but no link is down.';
  if (!second) return `The link between ${first.near.name} and ${first.far.name} is down.`;
  if (cuts.every(({ far }) => far === first.far)) {
    return `${namesOf(cuts.map(({ near }) => near))} have lost their links to ${first.far.name}, which may be off.`;
  }
  return `The links ${listOf(cuts.map(({ near, far }) => linkEvidence(near, far).label))} are down.`;
}

function describePast({ store, clock }: Tools, alert: AlertRecord): string {
  const routers = store.alerts.routersOf(alert.id, true);
  const who = `${namesOf(routers) || 'A router that has been removed'} ${routers.length > 1 ? 'were' : 'was'}`;
  return `${who} unreachable for ${describeDuration(clock.wallTime() - alert.sinceMs)}.`;
}
