/**
 * The collector for NHDP-MIB and OLSRv2-MIB. A quiet router costs one GET per poll. Its tables are walked only when a
 * counter in that GET has moved, and now and then for what no counter shows, such as a new name or metric.
 */
import { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import type { SnmpTarget } from '../../../snmp/client/types.ts';
import type { Sample } from '../../store/history/history.ts';
import type { Collected, Visit } from '../observation.ts';
import { postpone } from '../postpone.ts';
import { readDescription } from './description.ts';
import { compareNeighbors, type NeighborReading, readNeighbors } from './neighbors.ts';
import { countsBetween, isSameRun, type Pulse, readPulse, restartsBetween } from './pulse.ts';
import { readSurvey } from './survey.ts';

export interface StandardCursor {
  readonly pulse: Pulse;
  readonly startedMs: number;
  readonly neighbors: readonly NeighborReading[];
  /** nhdpNibNeighborSetChanges just before `neighbors` were read. */
  readonly neighborsVersion: number | undefined;
  /** olsrv2RoutingSetRecalculationCount just before the last survey. Undefined while one is owed. */
  readonly surveyVersion: number | undefined;
  /** When the description was last read. Undefined while one is owed. */
  readonly refreshedMs: number | undefined;
}

const MOST_NEIGHBOR_WALKS = 3;

export class StandardCollector {
  readonly #clock: Clock;
  readonly #refreshMs: number;

  constructor(clock: Clock, pollIntervalMs: number) {
    this.#clock = clock;
    this.#refreshMs = Math.max(60_000, 5 * pollIntervalMs);
  }

  async collect(visit: Visit<StandardCursor>): Promise<Collected<StandardCursor>> {
    const { target, cursor: old, survey: wanted } = visit;
    const first = await readPulse(target, ifIndexesOf(old?.pulse), this.#clock);
    const refresh = !old || this.#isRefreshDue(old, first);
    const moved = (now: number | undefined, then: number | undefined): boolean => now === undefined || now !== then;
    const surveyDue =
      wanted !== 'never' && (wanted === 'now' || refresh || moved(first.routeRecalculations, old.surveyVersion));
    const [description, survey] = await Promise.all([
      refresh ? readDescription(target).catch(postpone) : undefined,
      surveyDue ? readSurvey(target).catch(postpone) : undefined,
    ]);

    const ifIndexes = description?.interfaces.map(({ index }) => index) ?? ifIndexesOf(first);
    const known = old && isSameRun(old.pulse, first) ? old.neighbors : [];
    const walked = refresh || moved(first.neighborChanges, old.neighborsVersion);
    const { pulse, neighbors, neighborsVersion } = walked
      ? await this.#readSteadyNeighbors(target, first, ifIndexes, known)
      : { ...old, pulse: first };

    const sameRun = old !== undefined && isSameRun(old.pulse, pulse);
    const { atMs, engineId } = pulse;
    const previousMs = Math.min(atMs, old?.pulse.atMs ?? atMs);
    const startedMs = sameRun ? old.startedMs : atMs - pulse.upTicks * 10;
    const span = { fromMs: previousMs, toMs: atMs, sameRun };
    return {
      observation: {
        atMs,
        previousMs,
        startedMs,
        engineId,
        originator: Address.parse(pulse.originator),
        restarts: old && !sameRun ? restartsBetween(old.pulse, pulse) : 0,
        samples: sameRun ? samplesBetween(old.pulse, pulse, neighbors) : [],
        description,
        neighbors: walked ? compareNeighbors(old?.neighbors ?? [], neighbors, span) : undefined,
        survey,
      },
      cursor: {
        pulse,
        startedMs,
        neighbors,
        neighborsVersion,
        surveyVersion: surveyDue ? survey && first.routeRecalculations : old?.surveyVersion,
        refreshedMs: refresh ? description && atMs : old.refreshedMs,
      },
    };
  }

  #isRefreshDue({ pulse, refreshedMs }: StandardCursor, now: Pulse): boolean {
    return (
      refreshedMs === undefined ||
      Math.abs(now.atMs - refreshedMs) >= this.#refreshMs ||
      !isSameRun(pulse, now) ||
      now.originator !== pulse.originator ||
      now.interfaces.length === 0 ||
      now.interfaces.some(
        ({ helloIntervalMs }, position) => helloIntervalMs !== pulse.interfaces[position]?.helloIntervalMs,
      )
    );
  }

  /** A walk is no snapshot: a state read before a change, beside a counter read after it, would count a loss twice. */
  async #readSteadyNeighbors(
    target: SnmpTarget,
    first: Pulse,
    ifIndexes: readonly number[],
    known: readonly NeighborReading[],
  ): Promise<Pick<StandardCursor, 'pulse' | 'neighbors' | 'neighborsVersion'>> {
    for (let walks = 1, neighborsVersion = first.neighborChanges; ; walks++) {
      const neighbors = await readNeighbors(target, known);
      const pulse = await readPulse(target, ifIndexes, this.#clock);
      const steady = pulse.neighborChanges === neighborsVersion;
      if (steady || walks === MOST_NEIGHBOR_WALKS) return { pulse, neighbors, neighborsVersion };
      neighborsVersion = pulse.neighborChanges;
    }
  }
}

function ifIndexesOf(pulse: Pulse | undefined): number[] {
  return pulse?.interfaces.map(({ index }) => index) ?? [];
}

/** None if the counters began anew: that time is a gap. */
function samplesBetween(before: Pulse, after: Pulse, neighbors: readonly NeighborReading[]): Sample[] {
  const { periodicHellos, triggeredHellos, ...others } = countsBetween(before, after);
  if (periodicHellos === null || triggeredHellos === null || after.atMs <= before.atMs) return [];
  const intervalsMs = after.interfaces.flatMap(({ helloIntervalMs }) => helloIntervalMs ?? []);
  return [
    {
      fromMs: before.atMs,
      toMs: after.atMs,
      periodicHellos,
      triggeredHellos,
      ...others,
      helloIntervalMs: intervalsMs.length > 0 ? Math.min(...intervalsMs) : null,
      symmetricNeighbors: neighbors.filter(({ state }) => state === 'symmetric').length,
      asymmetricNeighbors: neighbors.filter(({ state }) => state === 'asymmetric').length,
    },
  ];
}
