/**
 * The cheapest way to cut `count` items into runs, as [start, end) pairs.
 *
 * `pricer(end)` returns a function that is asked for the price of [start, end) with start = end - 1, end - 2 and so on,
 * until it answers Infinity. So it can extend its last answer. A run of one item must have a price.
 */
export function cheapestRuns(count: number, pricer: (end: number) => (start: number) => number): [number, number][] {
  const totals = [0];
  const starts = [0];
  for (let end = 1; end <= count; end++) {
    const priceFrom = pricer(end);
    totals.push(Infinity);
    for (let start = end - 1; start >= 0; start--) {
      const total = (totals[start] as number) + priceFrom(start);
      if (total === Infinity) break;
      if (total > (totals[end] as number)) continue;
      totals[end] = total;
      starts[end] = start;
    }
  }
  const runs: [number, number][] = [];
  for (let end = count; end > 0; end = starts[end] as number) runs.push([starts[end] as number, end]);
  return runs.reverse();
}
