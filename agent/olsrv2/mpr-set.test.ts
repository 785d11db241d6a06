import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Address } from '../../core/address.ts';
import { dropBypassedMprs, selectMprs } from './mpr-set.ts';

const at = (n: number) => Address.parse(`10.0.0.${n}`);
const candidate = (n: number, metric: number, reaches: [number, number][], willingness = 7) => ({
  neighbor: { addresses: [at(n)] },
  willingness,
  metric,
  reaches: new Map(reaches.map(([y, second]) => [at(y), second])),
  isIncumbent: false,
});
const graphOf = (candidates) => ({
  candidates,
  direct: new Map(candidates.map((x) => [x.neighbor.addresses[0], x.metric])),
});

it('selects a set with the properties of RFC 7181 §18.3, from which nothing can be left out', () => {
  const metric = fc.integer({ min: 1, max: 4 });
  const neighbor = fc.tuple(metric, fc.array(fc.tuple(fc.nat(20), metric)), fc.constantFrom(1, 7, 7, 9, 15));
  const holds = fc.property(fc.array(neighbor, { maxLength: 9 }), (neighbors) => {
    const graph = graphOf(neighbors.map((rest, n) => candidate(n, ...rest)));
    const distances = (set) =>
      Array.from({ length: 21 }, (_, y) =>
        Math.min(graph.direct.get(at(y)) ?? Infinity, ...set.map((x) => x.metric + (x.reaches.get(at(y)) ?? Infinity))),
      );
    const selected = [...selectMprs(graph)];
    expect(distances(selected)).toEqual(distances(graph.candidates));
    for (const x of graph.candidates) {
      if (x.willingness === 15) expect(selected).toContain(x);
      else if (selected.includes(x))
        expect(distances(selected.filter((o) => o !== x))).not.toEqual(distances(selected));
    }
  });
  fc.assert(holds, { seed: 18, numRuns: 400 });
});

it('drops a routing MPR that is nearer through another (RFC 7187)', () => {
  const candidates = [
    candidate(1, 1, [[2, 1]]),
    candidate(2, 4, [
      [3, 1],
      [8, 1],
    ]),
    candidate(3, 6, [[9, 1]]),
  ];
  const selected = selectMprs(graphOf(candidates));
  expect(selected.size).toBe(3);
  dropBypassedMprs(candidates, selected);
  expect([...selected]).toEqual([candidates[0]]);
});
