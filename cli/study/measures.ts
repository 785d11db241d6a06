/** The figures that are drawn from a run. The CSV files and the page share them. */
import type { Tally } from '../../lab/study/manager.ts';
import { type Estimate, estimate, sum } from '../../lab/study/statistics.ts';
import type { Phase, Run } from './results.ts';

/** NaN where the run has nothing to tell. */
export type Measure = (run: Run) => number;

export const TARGET_PERCENT = 5;

export const POLLING = {
  octets: ({ octets }) => octets,
  percentOfOlsr: ({ octets }, run) => (100 * octets) / run.olsrOctets,
  messages: ({ messages }) => messages,
  delayMs: ({ delayMs, answered }) => delayMs / answered,
  deliveryPercent: ({ answered, requests }) => (100 * answered) / requests,
  hops: ({ hops, answered }) => hops / answered,
} satisfies Record<string, (tally: Tally, run: Run) => number>;

export const COLLECTION = {
  octets: (phase) => octetsOf(phase),
  percentOfOlsr: (phase) => (100 * octetsOf(phase)) / phase.olsrOctets,
} satisfies Record<string, (phase: Phase) => number>;

function octetsOf({ airtime, refreshOctets }: Phase): number {
  return sum(Object.values(airtime)) + refreshOctets;
}

export function polling(variantId: string, name: keyof typeof POLLING): Measure {
  return (run) => POLLING[name](run.tallies[variantId] as Tally, run);
}

export function collection(name: Phase['phase'], informs: boolean, figure: (phase: Phase) => number): Measure {
  return ({ phases }) => {
    const phase = phases.find((own) => own.phase === name && own.informs === informs);
    return phase ? figure(phase) : Number.NaN;
  };
}

/** Over the seeds. */
export function across(runs: readonly Run[], speed: number, routers: number, measure: Measure): Estimate | undefined {
  return estimate(runs.filter((run) => run.speed === speed && run.routers === routers).map(measure));
}
