import * as field from '../../core/config-fields.ts';
import type { ChannelSettings } from '../store/alerts/channels.ts';
import { CHANNELS_FIELD } from './delivery/channel-settings.ts';

/** The flap score, after RFC 2439. */
export interface FlapSettings {
  /** What one loss of a symmetric link adds. */
  readonly penalty: number;
  readonly halfLifeMs: number;
  readonly ceiling: number;
  readonly openAbove: number;
  readonly clearBelow: number;
}

export interface AlertOptions {
  /** In five minutes, of one neighbor or 2-hop neighbor. */
  readonly switchesAbove: number;
  /** A minute, of routes or of MPRs. */
  readonly recalculationsAbove: number;
  /** 0 for never. */
  readonly remindAfterMs: number;
  readonly channels: readonly ChannelSettings[];
}

export interface AlertSettings {
  readonly flap: FlapSettings;
  readonly alerts: AlertOptions;
}

export const DEFAULT_FLAP: FlapSettings = {
  penalty: 1000,
  halfLifeMs: 15 * 60_000,
  ceiling: 12_000,
  openAbove: 2500,
  clearBelow: 750,
};

const DAY_MS = 86_400_000;

export const DEFAULT_OPTIONS: AlertOptions = {
  switchesAbove: 10,
  recalculationsAbove: 60,
  remindAfterMs: DAY_MS,
  channels: [],
};

export const ALERT_DEFAULTS: AlertSettings = { flap: DEFAULT_FLAP, alerts: DEFAULT_OPTIONS };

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

const alerts = field.refine(
  field.group({
    switchesAbove: field.optional(points, DEFAULT_OPTIONS.switchesAbove),
    recalculationsAbove: field.optional(points, DEFAULT_OPTIONS.recalculationsAbove),
    remindAfter: field.optional(field.duration({ minMs: 0, maxMs: 366 * DAY_MS }), DEFAULT_OPTIONS.remindAfterMs),
    channels: CHANNELS_FIELD,
  }),
  ({ remindAfter, ...same }) => ({ ...same, remindAfterMs: remindAfter }),
);

/** The keys of the NMS's file that are about alerts. */
export const ALERT_FIELDS = { flap, alerts };
