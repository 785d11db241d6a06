import { expect, it } from 'vitest';
import type { LinkOutage } from '../../nms/http/api.ts';
import { flapCurveOf, linkStatesOf } from './outages.ts';
import { uptimeOf } from './timeline.ts';

const SPAN = { fromMs: 100_000, toMs: 200_000 };
const flap = { penalty: 1000, halfLifeMs: 50_000, ceiling: 2200, openAbove: 1500, clearBelow: 750 };
const at = (seconds?: number) => (seconds === undefined ? null : new Date(seconds * 1000).toISOString());
const outagesOf = (...times: number[][]) =>
  times.map(([lost, back]) => ({ lostAt: at(lost), backAt: at(back) }) as LinkOutage).reverse();

it('cuts outages to the range, and shows one that still lasts or took no time', () => {
  const states = linkStatesOf({ outages: outagesOf([10, 20], [90, 110], [150, 150], [180]) }, SPAN);
  expect(states.map(({ toMs, state }) => `${state} to ${toMs / 1000}`)).toEqual([
    'down to 110',
    'symmetric to 150',
    'down to 150.001',
    'symmetric to 180',
    'down to 200',
  ]);
  expect(uptimeOf(states).drops).toBe(2);
});

it('draws a score that remembers earlier losses, halves, and stops at the ceiling', () => {
  const curve = flapCurveOf({ outages: outagesOf([50, 51], [150, 150], [150, 151], [150, 152]), flap }, SPAN);
  const scoresAt = (seconds: number) =>
    new Set(curve.filter(({ x }) => x === seconds * 1000).map(({ y }) => Math.round(y)));
  expect([100, 150, 200].map((seconds) => [...scoresAt(seconds)])).toEqual([[500], [250, 1250, 2200], [1100]]);
});
