import { expect, it } from 'vitest';
import { regionsOf } from './regions.ts';

const chainOf = (outages: number[]) => outages.map((count, aId) => ({ aId, bId: aId + 1, outages: count }));

it('joins flapping links that touch or are one hop apart, and leaves out a lone one', () => {
  const regions = regionsOf(chainOf([3, 4, 0, 2, 9, 0, 0, 5, 2, 8, 20]), 3);
  expect(regions).toMatchObject([
    { routerIds: [10, 11, 9, 7, 8], outages: 33, steadyLinks: 1 },
    { routerIds: [1, 2, 0], outages: 7, steadyLinks: 0 },
  ]);
});
