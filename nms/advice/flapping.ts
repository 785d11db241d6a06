/**
 * Advice for each region of flapping links. A poor link that the mesh can do without is given up, by hysteresis at the
 * end that hears badly. Any other is kept through its silences, by a longer H_HOLD_TIME at the end that is heard badly.
 */
import { describeDuration } from '../../core/duration.ts';
import { showTime } from '../changes/catalog.ts';
import { componentsOf, graphOf } from '../changes/graph.ts';
import { listNames } from '../changes/ledger.ts';
import { numberIn } from '../changes/parameters.ts';
import type { Advice } from '../http/api.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { adviceOf, type Direction, type Findings, GOOD_QUALITY, type LinkFinding } from './findings.ts';
import type { Lookup } from './lookup.ts';

/**
 * Quality wanders by about 0.09 on a link that loses half, so only a wide gap keeps it from crossing both thresholds.
 * A link that falls silent is forgotten. Unless it then comes back as pending, it flaps as before.
 */
const HYSTERESIS = { hystAccept: GOOD_QUALITY, hystReject: 0.5, initialQuality: 0.7, initialPending: true };
/** Below this, quality soon touches HYST_REJECT and hardly ever HYST_ACCEPT. */
const POOR_QUALITY = 0.6;
const CLEAN_QUALITY = 0.97;
const HOLD_TIMES_MS = [12_000, 20_000, 30_000, 45_000, 60_000];
export const LONGEST_HOLD_MS = 60_000;
/** Under random loss, each mean length of an outage that is added to the hold time leaves 1/e of them. */
const MEANS_TO_OUTLAST = 6;
/** A router behind a flapping link is often out of reach. */
const RETRY_FOR_MS = 600_000;

interface Remedy {
  readonly link: LinkFinding;
  readonly kind: 'hysteresis' | 'hold-time' | 'inspect';
  readonly router: RouterRecord;
  readonly holdMs?: number;
}

export function adviseOnFlapping(findings: Findings, lookup: Lookup): Advice[] {
  const flapping = findings.links.filter(({ isFlapping }) => isFlapping);
  const regionOf = componentsOf(graphOf(flapping));
  const remedies = flapping.flatMap((link) => remediesFor(link, findings, lookup));
  // Hold times first: they keep the routers within reach that a trial of hysteresis has to hear from.
  return (['hold-time', 'hysteresis', 'inspect'] as const).flatMap((kind) => {
    const regions = new Map<number | undefined, Remedy[]>();
    for (const remedy of remedies.filter((one) => one.kind === kind)) {
      const region = regionOf.get(remedy.link.aId);
      regions.set(region, [...(regions.get(region) ?? []), remedy]);
    }
    const worstFirst = [...regions.values()].sort((a, b) => outagesOf(b) - outagesOf(a));
    return worstFirst.map((region) => propose(kind, region, findings));
  });
}

function remediesFor(link: LinkFinding, findings: Findings, lookup: Lookup): Remedy[] {
  const ends = link.directions.map(({ from }) => from);
  // What a running change does to the link remains to be seen.
  if (ends.filter((router) => lookup.isChanging(router)).length > 0) return [];
  const deafest = link.directions
    .filter((direction) => link.isDispensable && mayReject(direction, findings, lookup))
    .sort((a, b) => (a.quality ?? 1) - (b.quality ?? 1))[0];
  if (deafest) return [{ link, kind: 'hysteresis', router: deafest.to }];
  const holds = culprits(link).flatMap(({ from }): Remedy[] => {
    const holdMs = holdTimeFor(link, from, lookup);
    return holdMs ? [{ link, kind: 'hold-time', router: from, holdMs }] : [];
  });
  return holds.length > 0 ? holds : ends.map((router) => ({ link, kind: 'inspect', router }));
}

/** Thresholds hold for every link of the router, so each must be either safe from them or dispensable. */
function mayReject({ to, quality }: Direction, findings: Findings, lookup: Lookup): boolean {
  const settings = lookup.settingsOf(to);
  if (!settings || (quality ?? 1) >= POOR_QUALITY) return false;
  if ((numberIn(settings, 'hystReject') ?? 1) >= HYSTERESIS.hystReject) return false;
  const isMeasured = ({ directions }: LinkFinding): boolean =>
    directions.some((one) => one.to.id === to.id && one.quality !== null);
  const isSafe = findings.linksOf(to.id).every((link) => link.isDispensable || (link.isSteady && isMeasured(link)));
  return isSafe && lookup.accepts(to, HYSTERESIS);
}

/** The directions whose HELLOs may be the ones that go missing. If neither loses any, the link fades as a whole. */
function culprits({ directions }: LinkFinding): readonly Direction[] {
  const suspects = directions.filter(({ quality }) => (quality ?? 0) < CLEAN_QUALITY);
  return suspects.some(({ quality }) => (quality ?? 0) < GOOD_QUALITY) ? suspects : directions;
}

/** Undefined if no longer hold time would have saved most of the outages. */
function holdTimeFor({ outages }: LinkFinding, router: RouterRecord, lookup: Lookup): number | undefined {
  const presentMs = lookup.holdTimeMsOf(router) ?? Infinity;
  const lengthsMs = outages
    .filter(({ cause }) => cause !== 'linkQuality' && cause !== 'interfaceGone')
    .map(({ lostMs, overByMs }) => (overByMs ?? Infinity) - lostMs)
    .filter((lengthMs) => presentMs + lengthMs < LONGEST_HOLD_MS);
  if (lengthsMs.length <= outages.length / 2) return undefined;
  const meanMs = lengthsMs.reduce((sum, ms) => sum + ms, 0) / lengthsMs.length;
  const hHoldTime = HOLD_TIMES_MS.find((ms) => ms > presentMs + MEANS_TO_OUTLAST * meanMs) ?? LONGEST_HOLD_MS;
  return !lookup.settingsOf(router) || lookup.accepts(router, { hHoldTime }) ? hHoldTime : undefined;
}

function propose(kind: Remedy['kind'], remedies: readonly Remedy[], { nowMs }: Findings): Advice {
  const routers = [...new Set(remedies.map(({ router }) => router))];
  const links = [...new Set(remedies.map(({ link }) => link))];
  const names = listNames(routers);
  const ends = listNames(links[0]?.directions.map(({ from }) => from) ?? []);
  const span = describeDuration(nowMs - Math.min(...links.map(({ sinceMs }) => sinceMs)));
  const subject = links.length === 1 ? `The link between ${ends}` : `${links.length} links`;
  const base = { routers, links, finding: `${subject} dropped ${outagesOf(remedies)} times in ${span}.` };
  if (kind === 'inspect') {
    const effect =
      'No parameter can safely help: the outages are too long to ride out, or the end to change has no agent for it. ' +
      'Check the antennas, the channel, the cables and the power.';
    return adviceOf(kind, { ...base, title: `Look at the radios of ${names}`, effect, cost: null, change: null });
  }
  if (kind === 'hysteresis') {
    return adviceOf(kind, {
      ...base,
      title: `Stop using poor links at ${names}`,
      effect:
        `A link is given up when under ${100 * HYSTERESIS.hystReject}% of its packets arrive, and used again from ` +
        `${100 * HYSTERESIS.hystAccept}%. Steady, good links also join the ends of every link that this could give up.`,
      cost: 'A link that was given up is no longer a fallback, and a new one waits some 20 s before it is used.',
      change: { set: HYSTERESIS, retryForMs: RETRY_FOR_MS },
    });
  }
  const holdOf = (router: RouterRecord): number =>
    Math.max(...remedies.map((remedy) => (remedy.router === router && remedy.holdMs) || 0));
  const perRouter = Object.fromEntries(routers.map((router) => [router.address, { hHoldTime: holdOf(router) }]));
  const longest = showTime(Math.max(...routers.map(holdOf)));
  return adviceOf(kind, {
    ...base,
    title: `Keep the links of ${names} through short silences`,
    effect: 'Most outages were over within seconds, and a longer H_HOLD_TIME rides them out. No link is given up.',
    cost: `When a link really fails, it takes up to ${longest} until traffic goes another way.`,
    // One stage: this can cut nobody off, and one router may be the way to the next.
    change: { set: {}, perRouter, stages: [routers.length], retryForMs: RETRY_FOR_MS },
  });
}

function outagesOf(remedies: readonly Remedy[]): number {
  return [...new Set(remedies.map(({ link }) => link))].reduce((sum, { outages }) => sum + outages.length, 0);
}
