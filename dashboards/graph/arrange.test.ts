import { expect, it } from 'vitest';
import { arrange, type LayoutJob } from './arrange.ts';
import { frame, groundScaleAt, project, withoutOutliers } from './geometry.ts';

const settle = (job: LayoutJob) => [...arrange(job)].at(-1)?.() ?? [];
const EDGES = [
  [0, 1],
  [1, 2],
  [2, 0],
  [2, 3],
  [4, 5],
] as const;

it('gives the same picture every time, with no router on top of another', () => {
  const job = { pinned: Array(7).fill(null), edges: EDGES };
  const points = settle(job);
  expect(settle(job)).toEqual(points);
  const distances = points.flatMap((a, index) => points.slice(index + 1).map((b) => Math.hypot(a.x - b.x, a.y - b.y)));
  expect(Math.min(...distances)).toBeGreaterThan(20);
});

it('moves nobody for a newcomer, and puts it beside its neighbor', () => {
  const before = settle({ pinned: Array(6).fill(null), edges: EDGES });
  const after = settle({ pinned: [...before, null], edges: [...EDGES, [3, 6]] });
  expect(after.slice(0, 6)).toEqual(before);
  expect(Math.hypot(after[6].x - after[3].x, after[6].y - after[3].y)).toBeLessThan(80);
});

it('frames a lone router', () => {
  const { k, x } = frame(settle({ pinned: [null], edges: [] }), { width: 400, height: 300 }, 2);
  expect([k, Math.round(x)]).toEqual([2, 200]);
});

it('puts north up, measures a minute of latitude as a nautical mile, and ignores a stray coordinate', () => {
  const town = Array.from({ length: 10 }, (_, minutes) => project({ latitude: 50 + minutes / 60, longitude: 6 }));
  expect((town[0].y - town[1].y) * groundScaleAt(town[0].y)).toBeCloseTo(1852, -1);
  expect(withoutOutliers([...town, project({ latitude: 0, longitude: 0 })])).toEqual(town);
});
