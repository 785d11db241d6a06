/** Counts a log's records, so that an agent with REPORT-MIB gives the same samples as one without. */
import type { EventKind } from '../../../mibs/report/events.ts';
import type { Sample } from '../../store/history/history.ts';
import { RUNG } from '../neighbor-table.ts';
import type { EventLog, TimedEvent } from '../observation.ts';
import type { NeighborStates } from './neighbors.ts';

/** HELLO_INTERVAL, by the index of each MANET interface. */
export type HelloIntervals = Readonly<Record<number, number>>;

export interface Circumstances {
  readonly startedMs: number;
  readonly sliceMs: number;
  /** At the start of the log. */
  readonly neighbors: NeighborStates;
  readonly helloIntervalsMs: HelloIntervals;
  /** Over the whole log. It is a counter and not a record, so it is shared out evenly. */
  readonly forwardedTcs: number | null;
}

const MOST_SLICES = 500;

/** A log that spans several poll intervals gives a sample for each. A count that a gap touches is unknown. */
export function samplesOf(log: EventLog, circumstances: Circumstances): Sample[] {
  const { startedMs, sliceMs, forwardedTcs } = circumstances;
  const beginMs = Math.max(log.fromMs, startedMs);
  const slices = Math.min(MOST_SLICES, Math.max(1, Math.round((log.toMs - beginMs) / sliceMs)));
  const share = (total: number, slice: number): number => Math.round((total * slice) / slices);
  const neighbors = new Map(Object.entries(circumstances.neighbors));
  const intervalsMs = { ...circumstances.helloIntervalsMs, ...changedIntervals(log.events.toReversed(), 'from') };
  const samples: Sample[] = [];
  for (let slice = 0, next = 0; slice < slices; slice++) {
    const [fromMs, toMs] = [beginMs + share(log.toMs - beginMs, slice), beginMs + share(log.toMs - beginMs, slice + 1)];
    const first = next;
    while ((log.events[next]?.atMs ?? Infinity) <= toMs) next++;
    const events = log.events.slice(first, next);
    Object.assign(intervalsMs, changedIntervals(events, 'to'));
    for (const event of events) if (event.kind === 'neighbor') neighbors.set(`${event.neighbor}`, event.state);

    const lost = log.gaps.filter((gap) => gap.fromMs <= toMs && gap.toMs > fromMs).map(({ kind }) => kind);
    const counts = countsOf(events, lost);
    if (!counts || toMs <= fromMs) continue;
    const [states, intervals] = [[...neighbors.values()], Object.values(intervalsMs)];
    samples.push({
      fromMs,
      toMs,
      ...counts,
      forwardedTcs: forwardedTcs && share(forwardedTcs, slice + 1) - share(forwardedTcs, slice),
      helloIntervalMs: intervals.length > 0 ? Math.min(...intervals) : null,
      symmetricNeighbors: states.filter((state) => state === 'symmetric').length,
      asymmetricNeighbors: states.filter((state) => state === 'asymmetric').length,
    });
  }
  return samples;
}

/** The last of `events` for each interface has its way. */
export function changedIntervals(events: readonly TimedEvent[], side: 'from' | 'to'): HelloIntervals {
  const changes = events.filter((event) => event.kind === 'parameter').filter(({ name }) => name === 'helloInterval');
  return Object.fromEntries(changes.map((change) => [change.ifIndex, change[side]]));
}

type Counts = Pick<
  Sample,
  `${'periodic' | 'triggered'}${'Hellos' | 'Tcs'}` | 'neighborChanges' | `${'route' | 'mpr'}Recalculations`
>;

function countsOf(events: readonly TimedEvent[], lost: readonly (EventKind | undefined)[]): Counts | undefined {
  if (lost.includes('hello')) return undefined;
  const sent = { hello: { periodic: 0, triggered: 0 }, tc: { periodic: 0, triggered: 0 } };
  const counts = { neighbor: 0, routes: 0, mprs: 0 };
  for (const event of events) {
    if ('triggered' in event) sent[event.kind][event.triggered ? 'triggered' : 'periodic']++;
    else if (event.kind === 'neighbor') counts.neighbor += Math.abs(RUNG[event.state] - RUNG[event.previous]);
    else if (event.kind === 'routes' || event.kind === 'mprs') counts[event.kind]++;
  }
  const known = (kind: EventKind, count: number): number | null => (lost.includes(kind) ? null : count);
  return {
    periodicHellos: sent.hello.periodic,
    triggeredHellos: sent.hello.triggered,
    periodicTcs: known('tc', sent.tc.periodic),
    triggeredTcs: known('tc', sent.tc.triggered),
    neighborChanges: known('neighbor', counts.neighbor),
    routeRecalculations: known('routes', counts.routes),
    mprRecalculations: known('mprs', counts.mprs),
  };
}
