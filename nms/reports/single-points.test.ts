import { expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../core/random.ts';
import { singlePointsOf } from './single-points.ts';

type Link = { aId: number; bId: number };

function reached(links: readonly Link[], seeds: readonly number[]): Set<number> {
  const found = new Set(seeds);
  for (const id of found) for (const { aId, bId } of links) if (aId === id || bId === id) found.add(aId).add(bId);
  return found;
}

it('finds what taking out each router and link in turn finds', () => {
  const random = seededRandom(1);
  const ids = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  for (let run = 0; run < 200; run++) {
    const links = ids.flatMap((aId) => ids.filter((bId) => aId < bId && random() < 0.25).map((bId) => ({ aId, bId })));
    const seeds = [1, 1 + randomBelow(random, 3)];
    const lost = (left: Link[], router?: number): string => {
      const still = reached(
        left,
        seeds.filter((id) => id !== router),
      );
      return [...reached(links, seeds)]
        .filter((id) => id !== router && !still.has(id))
        .sort()
        .join();
    };
    const truth = [
      ...ids.map(
        (id) =>
          `${id}:${lost(
            links.filter(({ aId, bId }) => aId !== id && bId !== id),
            id,
          )}`,
      ),
      ...links.map((link) => `${link.aId},${link.bId}:${lost(links.filter((other) => other !== link))}`),
    ];
    const found = singlePointsOf(links, seeds).map(
      ({ routerIds, cutOff }) => `${routerIds.toSorted()}:${cutOff(9).sort()}`,
    );
    expect(found.sort()).toEqual(truth.filter((line) => !line.endsWith(':')).sort());
  }
});

it('copes with a chain deeper than the stack', () => {
  const chain = Array.from({ length: 20_000 }, (_, aId) => ({ aId, bId: aId + 1 }));
  expect(singlePointsOf(chain, [0])[0]?.cutOffCount).toBe(20_000);
});
