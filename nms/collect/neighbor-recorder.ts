import type { Context } from '../context.ts';
import type { NeighborState } from '../http/api.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { LinkTracker } from '../inventory/link-tracker.ts';
import { type Adjacency, NO_READING } from '../store/mesh/sightings.ts';
import type { Loss, NeighborReport, Observation } from './observation.ts';
import { pairOutages } from './outages.ts';

type Report = Omit<NeighborReport, 'address' | 'wasSymmetric'>;
type Span = Pick<Observation, 'previousMs' | 'atMs'>;

interface Step {
  readonly atMs: number;
  readonly state: NeighborState;
}

const ABSENT: Report = { state: 'down', ...NO_READING, losses: [] };
const COMPARED = ['state', 'inMetric', 'outMetric', 'isMpr', 'isSelector'] as const;

/** Turns what a router's counters say of its neighbors into events, outages and the state of its links. */
export class NeighborRecorder {
  readonly #context: Context;
  readonly #inventory: Inventory;
  readonly #links: LinkTracker;

  constructor(context: Context, inventory: Inventory, links: LinkTracker) {
    this.#context = context;
    this.#inventory = inventory;
    this.#links = links;
  }

  record(routerId: number, reports: readonly NeighborReport[], span: Span): void {
    const { routers, sightings } = this.#context.store;
    const byNeighbor = new Map<number, NeighborReport[]>();
    for (const report of reports) {
      const id = report.state === 'down' ? routers.idOf(report.address) : this.#inventory.admit(report.address);
      if (id !== undefined && id !== routerId) byNeighbor.set(id, [...(byNeighbor.get(id) ?? []), report]);
    }
    const earlier = new Map(sightings.adjacenciesOf(routerId).map((adjacency) => [adjacency.neighborId, adjacency]));
    for (const neighborId of new Set([...byNeighbor.keys(), ...earlier.keys()])) {
      this.#recordOne(routerId, neighborId, earlier.get(neighborId), combine(byNeighbor.get(neighborId) ?? []), span);
    }
  }

  #recordOne(routerId: number, neighborId: number, old: Adjacency | undefined, report: Report, span: Span): void {
    const { links, sightings, history, outages } = this.#context.store;
    const { state } = report;
    const unchanged = COMPARED.every((key) => old?.[key] === report[key]);
    if (unchanged && report.losses.length === 0) return;

    // Two routers that have never been linked have nothing to lose.
    const link = links.between(routerId, neighborId);
    const known = link ? pairOutages(this.#context, link, routerId, report.losses) : [];
    const losses = known.map((outage, position) => ({ ...(report.losses[position] as Loss), ...outage }));
    const steps = stepsOf(old?.state ?? 'down', losses, state, span);
    for (const step of steps) history.addEvent(routerId, step.atMs, neighborId, step.state);

    const sinceMs = steps.at(-1)?.atMs ?? old?.sinceMs ?? span.atMs;
    sightings.putAdjacency({ ...report, routerId, neighborId, sinceMs });
    this.#links.settle(routerId, neighborId, losses.length > 0);
    if (state === 'symmetric' && steps.length > 0) {
      if (link) outages.setOver(link.id, span.atMs);
      this.#inventory.sighted.emit(neighborId);
    }
  }
}

/** A neighbor with several Neighbor Tuples, one for each address family, is lost only when all of them are. */
function combine(reports: readonly NeighborReport[]): Report {
  const best =
    reports.find(({ state }) => state === 'symmetric') ?? reports.find(({ state }) => state === 'asymmetric') ?? ABSENT;
  const inUse = reports.filter(({ state, wasSymmetric }) => wasSymmetric || state === 'symmetric');
  const fewest = (inUse.length > 0 ? inUse : reports).toSorted((a, b) => a.losses.length - b.losses.length)[0];
  return { ...best, losses: fewest?.losses ?? [] };
}

/** The changes of state that lead from `from` to `to` through `losses`, in order and within the span. */
function stepsOf(from: NeighborState, losses: readonly Loss[], to: NeighborState, span: Span): Step[] {
  const steps: Step[] = [];
  const add = (state: NeighborState, guessMs: number): void => {
    const last = steps.at(-1) ?? { state: from, atMs: span.previousMs };
    if (state !== last.state) steps.push({ state, atMs: Math.min(span.atMs, Math.max(last.atMs + 1, guessMs)) });
  };
  let previous: Pick<Loss, 'lostMs' | 'overByMs'> = { lostMs: span.previousMs, overByMs: null };
  for (const loss of losses) {
    add('symmetric', Math.min(previous.overByMs ?? Infinity, Math.floor((previous.lostMs + loss.lostMs) / 2)));
    add(loss.state, loss.lostMs);
    previous = loss;
  }
  add(to, previous.overByMs ?? span.atMs);
  return steps;
}
