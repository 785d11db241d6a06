/** What a study is asked to do, and what one run of it finds. Both pass between processes, so they are plain data. */
import type { Layout } from '../../lab/study/field.ts';
import type { Findings } from '../../lab/study/run.ts';

export interface Plan {
  readonly routers: readonly number[];
  readonly speeds: readonly number[];
  readonly seeds: readonly number[];
  readonly durationMs: number;
  readonly nms: boolean;
}

export interface Task extends Layout, Pick<Plan, 'durationMs' | 'nms'> {}

/** Pages of REPORT-MIB, walks of tables, informs with their acknowledgements, and SNMPv3's engine discovery. */
export const PURPOSES = ['records', 'tables', 'informs', 'engines'] as const;
export type Purpose = (typeof PURPOSES)[number];
export type Airtime = Record<Purpose, number>;

export const noAirtime = (): Airtime => ({ records: 0, tables: 0, informs: 0, engines: 0 });

/** One NMS's traffic in one stretch of time. */
export interface Phase {
  readonly phase: 'discovery' | 'steady';
  readonly informs: boolean;
  readonly fromMs: number;
  readonly toMs: number;
  readonly olsrOctets: number;
  readonly airtime: Airtime;
  /** This stretch's part of the rare reading of all tables, which no run lasts long enough to see. */
  readonly refreshOctets: number;
}

export interface Run extends Layout, Findings {
  readonly phases: readonly Phase[];
}

export const DISCOVERY_END_MS = 90_000;

/** A still mesh is steady once every router has had its first calm poll. In a moving one, no router is ever calm. */
export function steadyWindow(speed: number): { fromMs: number; toMs: number } {
  const fromMs = speed === 0 ? 360_000 : DISCOVERY_END_MS;
  return { fromMs, toMs: fromMs + 180_000 };
}
