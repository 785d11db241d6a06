import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../../core/random.ts';
import { mergeLinks } from '../../../nms/inventory/link-merge.ts';
import { linkFigures, pastOf, routerFigures } from '../../../nms/reports/availability.ts';
import { DAY_MS, HOUR_MS, type Span } from '../../../nms/store/history/tiers.ts';
import type { Store } from '../../../nms/store/store.ts';
import { age, overlapMs, START, storeWith } from './support.ts';

const NOW = START + 30 * DAY_MS;

function lose(store: Store, linkId: number, { fromMs, toMs }: Span) {
  const times = { lostMs: fromMs, earliestMs: fromMs, latestMs: fromMs, overByMs: toMs === Infinity ? null : toMs };
  store.outages.add('a', linkId, { ...times, cause: 'timedOut' });
}

describe('availability', () => {
  it("of links equals a sum by brute force, from outages and from the days' totals, with news that comes late", () => {
    const random = seededRandom(1);
    const store = storeWith(5);
    store.watches.begin(START);
    store.watches.extend(NOW);
    const truth = [2, 3, 4, 5].map((peer) => {
      const { id } = store.links.add(1, peer, START);
      const outages: Span[] = [];
      for (let fromMs = START; fromMs < NOW - 3 * DAY_MS; fromMs += 1 + randomBelow(random, DAY_MS)) {
        outages.push({ fromMs, toMs: fromMs + Math.round(2 * DAY_MS * random() ** 6) });
        fromMs = outages.at(-1)?.toMs ?? 0;
      }
      for (const outage of outages) lose(store, id, outage);
      return outages;
    });
    const check = () => {
      for (let run = 0; run < 30; run++) {
        const fromMs = START + randomBelow(random, NOW - START);
        const span = pastOf(store, { fromMs, toMs: fromMs + 1 + randomBelow(random, 30 * DAY_MS) }, NOW);
        expect(linkFigures(store, span, NOW)).toMatchObject(
          truth.map((outages) => ({
            observedMs: overlapMs(span, { fromMs: START, toMs: NOW }),
            downMs: outages.reduce((sum, outage) => sum + overlapMs(outage, span), 0),
            outages: outages.filter((outage) => outage.fromMs >= span.fromMs && outage.fromMs < span.toMs).length,
          })),
        );
      }
    };
    check();
    age(store, NOW - 10 * DAY_MS);
    check();
    age(store, NOW);
    const late = { fromMs: (truth[0]?.at(-1)?.toMs ?? 0) + 1, toMs: Infinity };
    lose(store, 1, late);
    truth[0]?.push(late);
    age(store, NOW);
    check();
  });

  it('of two links that prove to be one has the outages of both, and those that both had once', () => {
    const store = storeWith(3);
    const day = (n: number) => START + n * DAY_MS;
    for (const [peer, ownDay] of [
      [2, 2],
      [3, 4],
    ] as const) {
      const { id } = store.links.add(1, peer, START);
      for (const n of [ownDay, 10]) lose(store, id, { fromMs: day(n), toMs: day(n + 1) });
    }
    age(store, NOW);
    mergeLinks(store, 3, 2, NOW);
    expect(linkFigures(store, { fromMs: START, toMs: NOW }, NOW)).toMatchObject([{ outages: 3, downMs: 3 * DAY_MS }]);
  });

  it('of a router counts neither for nor against it while the NMS was not watching', () => {
    const store = storeWith(2);
    const hour = (n: number) => START + n * HOUR_MS;
    store.watches.begin(hour(0));
    store.watches.openOutage(2, hour(3));
    store.watches.extend(hour(4));
    store.watches.begin(hour(10));
    store.watches.closeOutage(2, hour(11));
    store.watches.extend(hour(14));
    const figures = (from: number, to: number) => [
      ...routerFigures(store, { fromMs: hour(from), toMs: hour(to) }, hour(20)).values(),
    ];
    expect(figures(0, 20)).toEqual([
      { availability: 1, observedMs: 8 * HOUR_MS, downMs: 0, outages: 0 },
      { availability: 0.75, observedMs: 8 * HOUR_MS, downMs: 2 * HOUR_MS, outages: 1 },
    ]);
    expect(figures(5, 9).map(({ availability }) => availability)).toEqual([null, null]);
  });
});
