import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ShortestPaths } from './shortest-paths.ts';

const VERTICES = 12;

/** Dijkstra's algorithm from scratch, on (metric, hops). */
function dijkstra(edges) {
  const best = new Map([[undefined, { metric: 0, hops: 0 }]]);
  const order = (a, b) => a.metric - b.metric || a.hops - b.hops;
  for (;;) {
    const [next] = edges
      .filter(({ from, to }) => best.has(from) && !best.has(to))
      .map(({ from, to, metric }) => ({ to, metric: best.get(from).metric + metric, hops: best.get(from).hops + 1 }))
      .sort(order);
    if (!next) return best;
    best.set(next.to, { metric: next.metric, hops: next.hops });
  }
}

const vertex = fc.nat(VERTICES - 1);
const change = fc.record({
  kind: fc.constantFrom('add', 'add', 'add', 'remove', 'reweigh'),
  from: fc.option(vertex, { nil: undefined, freq: 6 }),
  to: vertex,
  metric: fc.integer({ min: 1, max: 6 }),
  pick: fc.nat(),
});

it('equals full Dijkstra after any batches of added, removed and changed edges, and reports every change', () => {
  const batches = fc.array(fc.array(change, { minLength: 1, maxLength: 8 }), { minLength: 10, maxLength: 40 });
  const holds = fc.property(batches, (all) => {
    const paths = new ShortestPaths<number>();
    const edges = [];
    const reported = Array(VERTICES).fill(undefined);
    for (const batch of all) {
      for (const { kind, from, to, metric, pick } of batch) {
        const position = pick % edges.length;
        if (kind === 'add' || edges.length === 0) paths.add(edges[edges.push({ from, to, metric }) - 1]);
        else if (kind === 'remove') paths.remove(edges.splice(position, 1)[0]);
        else paths.reweigh(Object.assign(edges[position], { metric }));
      }
      const touched = new Set<number>();
      paths.update((key) => touched.add(key));
      const copy = (path) => path && { metric: path.metric, hops: path.hops, first: path.first };
      for (const key of touched) reported[key] = copy(paths.pathTo(key));

      const expected = dijkstra(edges);
      for (const [key, path] of reported.entries()) {
        const now = paths.pathTo(key);
        if (path?.metric !== expected.get(key)?.metric || path?.hops !== expected.get(key)?.hops) return false;
        if (path?.first !== now?.first || path?.metric !== now?.metric) return false;
        // The first edge must really begin such a path.
        const through = path && dijkstra([path.first, ...edges.filter(({ from }) => from !== undefined)]).get(key);
        if (path && (!edges.includes(path.first) || through?.metric !== path.metric)) return false;
      }
    }
    return true;
  });
  expect(fc.check(holds, { seed: 8, numRuns: 300 }).counterexample).toBeNull();
});
