/** Advice on HELLO_INTERVAL and TC_INTERVAL: longer where nothing happens, shorter where neighbors come and go. */
import { describeDuration } from '../../core/duration.ts';
import { showTime } from '../changes/catalog.ts';
import { listNames } from '../changes/ledger.ts';
import { numberIn, publicName, type Setting } from '../changes/parameters.ts';
import type { Advice, ChangeRequest, ParameterSet } from '../http/api.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { adviceOf, type Findings, type LinkFinding } from './findings.ts';
import { LONGEST_HOLD_MS } from './flapping.ts';
import type { Lookup } from './lookup.ts';

const HOUR_MS = 3_600_000;
/** A change of topology sends a TC at once, so the periodic ones can be stretched further than HELLOs. */
const CALM = { helloIntervalMs: 4000, tcIntervalMs: 15_000 };
const BUSIEST = { helloIntervalMs: 1000, tcIntervalMs: 2500 };
const BUSY_FROM = { departures: 4, neighbors: 3 };
const MOST_CALM_EVIDENCE = 100;

/** What has been given a value does not follow its interval, so it is scaled along. */
const FAMILIES = {
  helloIntervalMs: ['helloMinIntervalMs', 'refreshIntervalMs', 'hHoldTimeMs', 'hpMaxJitterMs', 'htMaxJitterMs'],
  tcIntervalMs: ['tcMinIntervalMs', 'tHoldTimeMs', 'tpMaxJitterMs', 'ttMaxJitterMs', 'fMaxJitterMs'],
} as const;

type Interval = keyof typeof FAMILIES;
/** The interval to have; undefined to leave it. */
type Aim = (name: Interval, presentMs: number) => number | undefined;

export function adviseOnBusy(findings: Findings, lookup: Lookup): Advice[] {
  const halve: Aim = (name, ms) => (ms > BUSIEST[name] ? Math.max(BUSIEST[name], Math.round(ms / 2)) : undefined);
  const busy = findings.routers.filter((router) => isBusy(findings.linksOf(router.id), findings.nowMs));
  const { routers, change } = retime(busy, halve, lookup);
  if (routers.length === 0) return [];
  const links = routers.flatMap(({ id }) => findings.linksOf(id)).filter(({ outages }) => outages.length > 0);
  return [
    adviceOf('shorter-intervals', {
      title: `Let ${listNames(routers)} follow changes sooner`,
      finding: `In the last hour, neighbors left at least ${BUSY_FROM.departures} times and stayed away for over a minute.`,
      effect: 'With half the intervals, a new link is found and a dead one given up twice as fast.',
      cost: 'These routers send up to twice as many HELLOs and TCs.',
      routers,
      links,
      change,
    }),
  ];
}

export function adviseOnCalm(findings: Findings, lookup: Lookup): Advice[] {
  const watchedMs = ({ foundMs }: RouterRecord): number => findings.nowMs - Math.max(findings.fromMs, foundMs);
  const isCalm = (links: readonly LinkFinding[]): boolean =>
    links.some(({ isSteady }) => isSteady) &&
    links.every(({ isSteady, state, outages }) => isSteady || (state === 'down' && outages.length === 0));
  const calm = findings.routers.filter((router) => watchedMs(router) >= HOUR_MS && isCalm(findings.linksOf(router.id)));
  const { routers, change } = retime(calm, (name, ms) => (ms < CALM[name] ? CALM[name] : undefined), lookup);
  if (routers.length === 0) return [];
  const span = describeDuration(Math.min(...routers.map(watchedMs)));
  return [
    adviceOf('longer-intervals', {
      title: `Save airtime on ${listNames(routers)}`,
      finding: `All of their links are good, and none has dropped in ${span}.`,
      effect:
        `A HELLO every ${showTime(CALM.helloIntervalMs)} and a TC every ${showTime(CALM.tcIntervalMs)} are enough. ` +
        'From the default intervals, that is less than half the control traffic.',
      cost: 'When a link fails, it takes longer until traffic goes another way: 12 s instead of the default 6 s.',
      routers,
      links: routers.flatMap(({ id }) => findings.linksOf(id)).slice(0, MOST_CALM_EVIDENCE),
      change,
    }),
  ];
}

/** Departures within a minute are one event, such as a power cut. Short silences call for a longer hold time instead. */
function isBusy(links: readonly LinkFinding[], nowMs: number): boolean {
  const departures = links.map(({ outages }) =>
    outages.filter(
      ({ lostMs, overByMs }) => nowMs - lostMs <= HOUR_MS && (overByMs ?? nowMs) - lostMs > LONGEST_HOLD_MS,
    ),
  );
  if (links.some(({ isFlapping, outages }, n) => isFlapping && 2 * (departures[n]?.length ?? 0) < outages.length))
    return false;
  const timesMs = departures.flatMap((some) => some.map(({ lostMs }) => lostMs)).sort((a, b) => a - b);
  const events = timesMs.filter((ms, n) => ms - (timesMs[n - 1] ?? -Infinity) > 60_000);
  const neighbors = departures.filter((some) => some.length > 0);
  return events.length >= BUSY_FROM.departures && neighbors.length >= BUSY_FROM.neighbors;
}

function retime(
  candidates: readonly RouterRecord[],
  aim: Aim,
  lookup: Lookup,
): { routers: RouterRecord[]; change: Pick<ChangeRequest, 'set' | 'perRouter'> } {
  const chosen = candidates
    .map((router) => ({ router, set: scaled(lookup.settingsOf(router) ?? [], aim) }))
    .filter(({ router, set }) => Object.keys(set).length > 0 && lookup.accepts(router, set));
  const isUniform = new Set(chosen.map(({ set }) => JSON.stringify(set))).size === 1;
  const perRouter = Object.fromEntries(chosen.map(({ router, set }) => [router.address, set]));
  return {
    routers: chosen.map(({ router }) => router),
    change: isUniform ? { set: chosen[0]?.set ?? {} } : { set: {}, perRouter },
  };
}

function scaled(settings: readonly Setting[], aim: Aim): ParameterSet {
  const set: ParameterSet = {};
  for (const interval of Object.keys(FAMILIES) as Interval[]) {
    const family = [interval, ...FAMILIES[interval]];
    // Interfaces that differ were tuned by someone who knows them.
    const isTuned = settings.some(
      ({ name, value }) => family.includes(name as Interval) && value !== numberIn(settings, name),
    );
    const presentMs = numberIn(settings, interval);
    const aimMs = presentMs && !isTuned && aim(interval, presentMs);
    if (!aimMs) continue;
    for (const { name, value, source } of settings.filter((one) => family.includes(one.name as Interval))) {
      if (name === interval || source !== 'formula')
        set[publicName(name)] = Math.floor((Number(value) * aimMs) / presentMs);
    }
  }
  return set;
}
