import { expect, it } from 'vitest';
import { representableMetric } from '../../agent/olsrv2/tlvs.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { configOf, ip, Node, range, wire } from './harness.ts';

/** Floyd and Warshall. A router that is never willing ends paths but carries none. */
function shortestCosts(direct: number[][], relays: number[]) {
  const costs = direct.map((row) => [...row]);
  for (const via of relays) {
    for (const row of costs)
      row.forEach((cost, to) => {
        row[to] = Math.min(cost, row[via] + costs[via][to]);
      });
  }
  return costs;
}

it.each(range(24))(
  'routes of random mesh %i are the shortest and free of loops, through failures and returns',
  (seed) => {
    const random = seededRandom(seed, 'mesh');
    const clock = new VirtualClock();
    const all = range(8 + randomBelow(random, 16));
    const addressOf = (n: number) => (seed % 3 ? `10.0.0.${n + 1}` : `fd00::${n + 1}`);
    const numberOf = new Map(all.map((n) => [ip(addressOf(n)), n]));
    // Few distinct metrics make ties; many make long detours worth it.
    const drawMetric = () => representableMetric(seed % 2 ? 1 + randomBelow(random, 3) : 2 ** (14 * random()));
    const metrics = all.map(() => all.map(drawMetric));
    const willRouting = all.map(() => [0, 1, 3, 7, 7, 7, 7, 15][randomBelow(random, 8)]);
    const pairs = all.flatMap((a) => range(a).map((b) => ({ a, b, up: true }))).filter(() => random() < 4 / all.length);
    const running = all.map(() => true);

    const boot = (n: number) => {
      const parameters = { router: { willRouting: willRouting[n], willFlooding: 1 + randomBelow(random, 15) } };
      return new Node(
        clock,
        { ...configOf(addressOf(n)), parameters },
        { linkMetric: (link) => metrics[numberOf.get(link.source)][n] },
      );
    };
    const nodes = all.map(boot);

    const check = () => {
      for (const { a, b, up } of pairs) wire(nodes[a], nodes[b], up);
      // A router that comes back with a lower ANSN is believed only after T_HOLD_TIME.
      clock.runFor(35_000);
      const direct = all.map((from) => all.map((to) => (from === to ? 0 : Infinity)));
      for (const { a, b } of pairs.filter(({ a, b, up }) => up && running[a] && running[b])) {
        [direct[a][b], direct[b][a]] = [metrics[a][b], metrics[b][a]];
      }
      const expected = shortestCosts(
        direct,
        all.filter((n) => willRouting[n] > 0),
      );
      const routeOf = (from: number, to: number) => nodes[from].router.routeTo(ip(addressOf(to)));
      const travel = (from: number, to: number, hopsLeft: number): number => {
        if (from === to) return 0;
        const next = numberOf.get(routeOf(from, to)?.nextHop);
        if (next === undefined) return Infinity;
        return hopsLeft === 0 ? Number.NaN : direct[from][next] + travel(next, to, hopsLeft - 1);
      };
      expect(all.map((from) => all.map((to) => (from === to ? 0 : (routeOf(from, to)?.metric ?? Infinity))))).toEqual(
        expected,
      );
      expect(all.map((from) => all.map((to) => travel(from, to, all.length)))).toEqual(expected);
    };

    check();
    for (const _ of range(3)) {
      for (const pair of pairs) {
        if (random() < (pair.up ? 0.2 : 0.6)) pair.up = !pair.up;
        if (random() < 0.2) metrics[pair.a][pair.b] = drawMetric();
      }
      for (const n of all.filter((one) => random() < (running[one] ? 0.15 : 0.7))) {
        if (running[n]) nodes[n].router.stop();
        running[n] = !running[n] || random() < 0.3;
        if (running[n]) nodes[n] = boot(n);
      }
      check();
    }
  },
);
