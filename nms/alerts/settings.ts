import * as field from '../../core/config-fields.ts';

/** The flap score, after RFC 2439. */
export interface FlapSettings {
  /** What one loss of a symmetric link adds. */
  readonly penalty: number;
  readonly halfLifeMs: number;
  readonly ceiling: number;
  readonly openAbove: number;
  readonly clearBelow: number;
}

export interface AlertSettings {
  readonly flap: FlapSettings;
}

export const DEFAULT_FLAP: FlapSettings = {
  penalty: 1000,
  halfLifeMs: 15 * 60_000,
  ceiling: 12_000,
  openAbove: 2500,
  clearBelow: 750,
};

export const ALERT_DEFAULTS: AlertSettings = { flap: DEFAULT_FLAP };

const DAY_MS = 86_400_000;
const points = field.integer({ min: 1, max: 1_000_000 });

const flap = field.refine(
  field.group({
    penalty: field.optional(points, DEFAULT_FLAP.penalty),
    halfLife: field.optional(field.duration({ minMs: 1000, maxMs: DAY_MS }), DEFAULT_FLAP.halfLifeMs),
    ceiling: field.optional(points, DEFAULT_FLAP.ceiling),
    openAbove: field.optional(points, DEFAULT_FLAP.openAbove),
    clearBelow: field.optional(points, DEFAULT_FLAP.clearBelow),
  }),
  ({ halfLife, ...levels }, node) => {
    const { clearBelow, openAbove, ceiling } = levels;
    if (clearBelow >= openAbove || openAbove >= ceiling) {
      node.fail(`needs clearBelow < openAbove < ceiling, but they are ${clearBelow}, ${openAbove} and ${ceiling}`);
    }
    return { ...levels, halfLifeMs: halfLife };
  },
);

/** The keys of the NMS's file that are about alerts. */
export const ALERT_FIELDS = { flap };
