/** Holds the NMS's history, as its API gives it, against what the lab did and saw. Times are on the lab's clock. */
import type { Address } from '../../core/address.ts';
import type { Entry } from '../../lab/log.ts';
import type * as api from '../../nms/http/api.ts';
import { at } from '../support/meshes.ts';
import { RESIDENTS, ROUND_MS, type Span } from './script.ts';
import type { World } from './world.ts';

export interface Audit {
  readonly mismatches: string[];
  /** Changes of a neighbor's state: those that the NMS has, and those that went with a reboot or a full log. */
  readonly events: { kept: number; lost: number };
}

type Change = Extract<Entry, { kind: 'neighbor' }>;

/** A record is dated by a reply, which is repeated on each lossy hop. */
const TOLERANCE_MS = 150;
/** A calm router's five intervals, a silent one's four, and one for a poll that fails by chance. */
const INTERVALS_UNTIL_POLLED = 10;

const overlap = (a: Span, b: Span): boolean => a.fromMs < b.toMs && b.fromMs < a.toMs;

/** Counts are compared in about `bins` parts of the span. */
export async function audit(world: World, span: Span, bins = 72): Promise<Audit> {
  const result: Audit = { mismatches: [], events: { kept: 0, lost: 0 } };
  const visitors = world.faults.flatMap((one) => (one.kind === 'visit' && overlap(one, span) ? one.router : []));
  for (const router of [...RESIDENTS, ...visitors]) await new RouterAudit(world, router, span, result).run(bins);
  return result;
}

/** At the end of a round, the NMS's picture must be that of the present. */
export async function auditPresent(world: World): Promise<string[]> {
  const routers = (await world.get<api.RouterSummary[]>('/routers')) ?? [];
  const up = routers.filter(({ state }) => state === 'up').map(({ address }) => address);
  const { links = [] } = (await world.get<api.Topology>('/topology')) ?? {};
  const ghosts = links.filter(({ source, target }) => !up.includes(source) || !up.includes(target));
  return [
    ...(`${up.sort()}` === `${RESIDENTS.map(at)}` ? [] : [`the routers that are up are said to be ${up}`]),
    ...ghosts.map(({ source, target }) => `the link from ${source} to ${target} is said to be up`),
    ...world.errors.splice(0),
  ];
}

class RouterAudit {
  readonly #world: World;
  readonly #router: Address;
  readonly #span: Span;
  readonly #result: Audit;
  readonly #originMs: number;
  readonly #changes: Change[];
  readonly #startsMs: number[];
  readonly #excuses: Span[];

  constructor(world: World, router: number, span: Span, result: Audit) {
    const { clock, mesh } = world;
    this.#world = world;
    this.#router = at(router);
    this.#span = span;
    this.#result = result;
    this.#originMs = clock.wallTime() - Math.floor(clock.now());
    this.#changes = mesh.log.of('neighbor').filter((entry) => entry.router === at(router));
    this.#startsMs = mesh.log
      .of('router')
      .flatMap((entry) => (entry.router === at(router) && entry.state === 'started' ? entry.atMs : []));
    this.#excuses = excusesOf(world, router, span);
  }

  async run(bins: number): Promise<void> {
    const changesMs = this.#changes.map(({ atMs }) => atMs);
    await this.#auditEvents();
    await this.#auditCounts(['neighbor-changes'], changesMs, bins);
    const hellosMs = this.#world.helloTimesMs.get(this.#router) ?? [];
    await this.#auditCounts(['periodic-hellos', 'triggered-hellos'], hellosMs, bins);
    for (const { at: time } of await this.#events('restart', this.#span)) {
      if (!this.#isAtStart(time)) this.#fail(this.#timeOf(time), 'a restart is told that did not happen');
    }
  }

  /** Each true change is told once and on time, or lies in a gap. Nothing else is told, but for what a gap explains. */
  async #auditEvents(): Promise<void> {
    const { fromMs, toMs } = this.#span;
    const isInside = (atMs: number): boolean => atMs >= fromMs && atMs < toMs;
    const wide = { fromMs: fromMs - 2 * TOLERANCE_MS, toMs: toMs + 2 * TOLERANCE_MS };
    const told = await this.#events('neighbor-state', wide);
    for (const { atMs, neighbor, state } of this.#changes) {
      if (atMs < fromMs - TOLERANCE_MS || atMs > toMs + TOLERANCE_MS) continue;
      const position = told.findIndex(
        (event) =>
          event.neighbor === `${neighbor}` &&
          event.state === state &&
          Math.abs(this.#timeOf(event.at) - atMs) <= TOLERANCE_MS,
      );
      if (position >= 0) told.splice(position, 1);
      if (!isInside(atMs)) continue;
      this.#result.events[position >= 0 ? 'kept' : 'lost']++;
      if (position < 0 && !(await this.#isGap(atMs)))
        this.#fail(atMs, `${neighbor} became ${state}, which is not told`);
    }
    for (const { at: time, neighbor, state, cause } of told) {
      const atMs = this.#timeOf(time);
      const isRestart = cause === 'restart' && state === 'down' && this.#isAtStart(time);
      // After an overflow, the NMS takes the state from the router's table.
      const isRepair = this.#isExcused({ fromMs: atMs, toMs: atMs }) && this.#stateAt(neighbor, atMs) === state;
      if (isInside(atMs) && !isRestart && !isRepair) this.#fail(atMs, `${neighbor} did not become ${state}`);
    }
  }

  /** A bin without a gap has the true count, one with a gap no more than that, and each gap has an excuse. */
  async #auditCounts(measures: readonly api.Measure[], timesMs: readonly number[], count: number): Promise<void> {
    const reports = await Promise.all(measures.map((measure) => this.#bins(measure, this.#span, count)));
    for (const [position, { from, to, observedMs }] of (reports[0] ?? []).entries()) {
      const bin = { fromMs: this.#timeOf(from), toMs: this.#timeOf(to) };
      if (bin.toMs > this.#span.toMs) continue;
      const countWith = (marginMs: number): number =>
        countBefore(timesMs, bin.toMs + marginMs) - countBefore(timesMs, bin.fromMs - marginMs);
      const told = reports.reduce((sum, bins) => sum + (bins[position]?.count ?? 0), 0);
      const gapMs = bin.toMs - bin.fromMs - observedMs;
      if (told > countWith(TOLERANCE_MS) || (gapMs === 0 && told < countWith(-TOLERANCE_MS))) {
        this.#fail(bin.fromMs, `${measures} are ${told} until ${to}, and not ${countWith(0)}`);
      }
      if (gapMs < 0 || (gapMs > 0 && !this.#isExcused(bin))) {
        this.#fail(bin.fromMs, `${measures} have a gap of ${gapMs} ms before ${to}, though nothing was lost`);
      }
    }
  }

  async #isGap(atMs: number): Promise<boolean> {
    const bins = await this.#bins('neighbor-changes', { fromMs: atMs - TOLERANCE_MS, toMs: atMs + TOLERANCE_MS }, 1);
    const hasGap = bins.some(({ from, to, observedMs }) => observedMs < Date.parse(to) - Date.parse(from));
    return (hasGap || bins.length === 0) && this.#isExcused({ fromMs: atMs, toMs: atMs });
  }

  #isExcused({ fromMs, toMs }: Span): boolean {
    return this.#excuses.some((one) => overlap(one, { fromMs: fromMs - TOLERANCE_MS, toMs: toMs + TOLERANCE_MS }));
  }

  #isAtStart(time: string): boolean {
    return this.#startsMs.some((startMs) => Math.abs(startMs - this.#timeOf(time)) <= TOLERANCE_MS);
  }

  #stateAt(neighbor: string | undefined, atMs: number): string {
    return this.#changes.findLast((one) => `${one.neighbor}` === neighbor && one.atMs <= atMs)?.state ?? 'down';
  }

  async #events(kind: api.RouterEventKind, span: Span): Promise<api.RouterEvent[]> {
    return (await this.#get<api.RouterEvent[]>(`events?kind=${kind}&limit=100000`, span)) ?? [];
  }

  async #bins(measure: api.Measure, span: Span, bins: number): Promise<api.Stability['bins']> {
    return (await this.#get<api.Stability>(`reports/stability?measure=${measure}&bins=${bins}`, span))?.bins ?? [];
  }

  #get<T>(route: string, { fromMs, toMs }: Span): Promise<T | undefined> {
    return this.#world.get<T>(`/routers/${this.#router}/${route}&from=${this.#iso(fromMs)}&to=${this.#iso(toMs)}`);
  }

  #timeOf(time: string): number {
    return Date.parse(time) - this.#originMs;
  }

  #iso(atMs: number): string {
    return new Date(this.#originMs + atMs).toISOString();
  }

  #fail(atMs: number, what: string): void {
    this.#result.mismatches.push(`${this.#iso(atMs)} at ${this.#router}: ${what}`);
  }
}

/** When a router's history may have a gap: while it is off, and for as long before as it may not have been polled. */
function excusesOf({ faults: all, plan }: World, router: number, span: Span): Span[] {
  const faults = all.filter((one) => overlap(one, { fromMs: span.fromMs - ROUND_MS, toMs: span.toMs + ROUND_MS }));
  const patienceMs = INTERVALS_UNTIL_POLLED * plan.pollIntervalMs;
  const obstacles = faults.filter(({ kind }) => kind !== 'visit');
  const unpolledSince = (atMs: number): number => {
    const earlier = obstacles.find(({ fromMs, toMs }) => fromMs < atMs && toMs > atMs - patienceMs);
    return earlier ? unpolledSince(earlier.fromMs) : atMs - patienceMs;
  };
  const unpolledUntil = (atMs: number): number => {
    const later = obstacles.find(({ fromMs, toMs }) => toMs > atMs && fromMs < atMs + patienceMs);
    return later ? unpolledUntil(later.toMs) : atMs + patienceMs;
  };
  const excuses = faults.flatMap((fault): Span[] => {
    const { fromMs, toMs } = fault;
    if (fault.kind === 'cut' && fault.overflows?.includes(router)) {
      return [{ fromMs: unpolledSince(fromMs), toMs: unpolledUntil(toMs) }];
    }
    if (!('router' in fault) || fault.router !== router) return [];
    if (fault.kind === 'off') return [{ fromMs: unpolledSince(fromMs), toMs }];
    return [
      { fromMs: -Infinity, toMs: fromMs },
      { fromMs: unpolledSince(toMs), toMs: Infinity },
    ];
  });
  return [{ fromMs: -Infinity, toMs: 0 }, ...excuses];
}

function countBefore(sortedMs: readonly number[], atMs: number): number {
  let [low, high] = [0, sortedMs.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sortedMs[middle] as number) < atMs) low = middle + 1;
    else high = middle;
  }
  return low;
}
