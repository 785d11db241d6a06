import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../../core/random.ts';
import { subjectOf } from '../../../mibs/report/events.ts';
import type { EventLog } from '../../../nms/collect/observation.ts';
import { moveHistory } from '../../../nms/history/record.ts';
import { retentionUpTo } from '../../../nms/history/settings.ts';
import { EVENT_KINDS, MEASURES } from '../../../nms/http/api.ts';
import { eventsOf, parameterChangesOf } from '../../../nms/reports/events.ts';
import { historyOf } from '../../../nms/reports/history.ts';
import { intervalsOf } from '../../../nms/reports/intervals.ts';
import { rankingOf, stabilityOf } from '../../../nms/reports/stability.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS, type Span } from '../../../nms/store/history/tiers.ts';
import type { Store } from '../../../nms/store/store.ts';
import { at } from '../../support/meshes.ts';
import { age, feed, randomLogs, START, sampleOf, spanOf, storeWith, truthOf } from './support.ts';

const WHOLE = { fromMs: START, toMs: START + 40 * DAY_MS };
const SHORT = { packedMs: 2 * DAY_MS, detailMs: 6 * DAY_MS, hourlyMs: 15 * DAY_MS };
const LOGS = randomLogs(seededRandom(1), WHOLE, 8 * HOUR_MS);

/** Each message with the time since the one before on its timer, unless something may be missing between them. */
const INTERVALS = (() => {
  const last = new Map<string, number>();
  return LOGS.flatMap((log, index) => {
    const lost = log.fromMs === LOGS[index - 1]?.toMs ? log.gaps.map(({ kind }) => kind ?? '') : [''];
    for (const timer of last.keys()) if (lost.some((kind) => timer.startsWith(kind))) last.delete(timer);
    return log.events.flatMap((event) => {
      if (event.kind !== 'hello' && event.kind !== 'tc') return [];
      const timer = `${event.kind} ${event.family} ${event.kind === 'hello' ? event.ifIndex : null}`;
      const lastMs = last.get(timer);
      last.set(timer, event.atMs);
      return lastMs === undefined ? [] : [{ ...event, timer, intervalMs: event.atMs - lastMs }];
    });
  });
})();

function expectIntervals(store: Store, range: Span) {
  const report = intervalsOf(store, 1, range, 60_000);
  const { fromMs, toMs } = spanOf(report);
  const truth = INTERVALS.filter(({ atMs }) => atMs >= fromMs && atMs < toMs);
  expect(report.schedules.reduce((sum, each) => sum + each.periodic + each.triggered, 0)).toBe(truth.length);
  for (const { message, family, ifIndex, bars } of report.schedules) {
    const own = truth.filter(({ timer }) => timer === `${message} ${family} ${ifIndex}`);
    const countIn = (bar: Span, triggered: boolean) =>
      own.filter((each) => each.triggered === triggered && each.intervalMs >= bar.fromMs && each.intervalMs < bar.toMs)
        .length;
    expect(bars.map((bar) => [bar.periodic, bar.triggered]).join()).toBe(
      bars.map((bar) => [countIn(bar, false), countIn(bar, true)]).join(),
    );
  }
}

/** Random ranges of minutes to weeks, each of which must be answered for at least the time asked for. */
function expectTruth(store: Store, seed: number) {
  const random = seededRandom(seed);
  for (const measure of MEASURES) {
    const fromMs = WHOLE.toMs - Math.round(41 * DAY_MS * random() ** 3);
    const range = { fromMs, toMs: fromMs + HOUR_MS + Math.round(40 * DAY_MS * random() ** 3) };
    const bins = 1 + randomBelow(random, 40);
    const report = stabilityOf(store, 1, range, { measure, bins });
    expect(spanOf(report).fromMs <= range.fromMs && spanOf(report).toMs >= range.toMs).toBe(true);
    const figures = (each: { count: number | null; observedMs: number }) => `${each.count} in ${each.observedMs}`;
    expect(report.bins.map(figures)).toEqual(report.bins.map((bin) => figures(truthOf(LOGS, measure, spanOf(bin)))));

    const { events } = truthOf(LOGS, measure, spanOf(report));
    const subjects = measure === 'neighbor-changes' ? [] : events.flatMap((event) => subjectOf(event) ?? []);
    expect(Object.fromEntries(report.subjects.map(({ address, count }) => [address, count]))).toEqual(
      Object.fromEntries(subjects.map((subject) => [subject, subjects.filter((other) => other === subject).length])),
    );
    if (subjects[0]) {
      const own = stabilityOf(store, 1, range, { measure, bins, subject: subjects[0] });
      expect(own.count).toBe(subjects.filter((other) => other === subjects[0]).length);
    }
    const ranking = rankingOf(store, range, { measure, sort: 'count', limit: 5 });
    expect(ranking.routers[0]?.count ?? null).toBe(truthOf(LOGS, measure, spanOf(ranking)).count);
    expectIntervals(store, range);
  }
}

function storeOf(logs: readonly EventLog[], idOf = (_index: number) => 1) {
  const store = storeWith(5);
  for (const [index, log] of logs.entries()) feed(store, idOf(index), log, { log });
  return store;
}

describe('reports from a log', () => {
  it('equal a count by brute force: fresh, rolled up, and once more with a longer retention', () => {
    const store = storeOf(LOGS);
    expectTruth(store, 1);
    age(store, WHOLE.toMs, SHORT);
    expect(store.batches.read(1, { fromMs: 0, toMs: Infinity }, [], 'fresh')).toEqual([]);
    expectTruth(store, 2);
    age(store, WHOLE.toMs);
    expectTruth(store, 3);
  });

  it('are the same when upkeep runs in between, and the last polls are still fresh', () => {
    const store = storeWith(5);
    for (const [index, log] of LOGS.entries()) {
      feed(store, 1, log, { log });
      if (index % 7 === 0 && index < LOGS.length - 5)
        age(store, log.toMs + (index % 3) * DAY_MS * Number(index < 100), SHORT);
    }
    expect(store.batches.read(1, { fromMs: 0, toMs: WHOLE.toMs - 6 * DAY_MS }, [], 'all')).toEqual([]);
    expectTruth(store, 4);
  });

  it('follow a router when its two records are merged', () => {
    const split = LOGS.findIndex((log, index) => index > 100 && log.fromMs !== LOGS[index - 1]?.toMs);
    const store = storeOf(LOGS, (index) => (index < split ? 5 : 1));
    age(store, WHOLE.toMs, SHORT);
    moveHistory(store, 5, 1);
    store.routers.remove(5);
    expectTruth(store, 5);
  });

  it('count polls whose times go backwards, as after the wall clock is set back', () => {
    const store = storeOf([
      ...LOGS.slice(0, 20).toReversed(),
      ...LOGS.slice(20).map((log, n, rest) => rest[n ^ 1] ?? log),
    ]);
    age(store, WHOLE.toMs, SHORT);
    const report = stabilityOf(store, 1, WHOLE, { measure: 'two-hop-status', bins: 40 });
    expect(report.bins.map(({ count }) => count)).toEqual(
      report.bins.map((bin) => truthOf(LOGS, 'two-hop-status', spanOf(bin)).count),
    );
  });

  it('show what is past all retention as a gap, and the rest unchanged', () => {
    const store = storeOf(LOGS);
    const days = () => stabilityOf(store, 1, WHOLE, { measure: 'periodic-hellos', bins: 40 }).bins;
    const before = days();
    age(store, WHOLE.toMs, retentionUpTo(10 * DAY_MS));
    const kept = { fromMs: Date.parse('2026-03-31'), toMs: Infinity };
    expect(before.filter(({ count }) => count === null)).toEqual([]);
    expect(days().map(({ count }) => count)).toEqual(
      days().map((bin) =>
        spanOf(bin).fromMs < kept.fromMs ? null : truthOf(LOGS, 'periodic-hellos', spanOf(bin)).count,
      ),
    );
    const messages = intervalsOf(store, 1, WHOLE, 100).schedules.reduce((sum, s) => sum + s.periodic + s.triggered, 0);
    expect(messages).toBe(INTERVALS.filter(({ atMs }) => atMs >= kept.fromMs).length);
  });

  it('list the newest events of every packed kind, in order', () => {
    const store = storeOf(LOGS);
    age(store, WHOLE.toMs);
    const truth = LOGS.flatMap((log) => log.events)
      .filter(({ kind }) => kind !== 'neighbor')
      .slice(-100);
    const listed = eventsOf(store, 1, { fromMs: 0, toMs: WHOLE.toMs }, { kinds: EVENT_KINDS, limit: 100 });
    expect(listed.map((event) => Date.parse(event.at))).toEqual(truth.map(({ atMs }) => atMs));
    for (const [index, event] of truth.entries()) {
      const fields = listed[index];
      if (event.kind === 'hello')
        expect(fields).toMatchObject({ family: event.family, ifIndex: event.ifIndex, triggered: event.triggered });
      if (event.kind === 'twoHop')
        expect(fields).toMatchObject({ address: `${event.address}`, neighbor: `${event.via}`, up: event.up });
      if (event.kind === 'twoHopVia')
        expect(fields).toMatchObject({ previousAddress: `${event.from}`, neighbor: `${event.to}` });
      if (event.kind === 'neighborLink')
        expect(fields).toMatchObject({ previousIfIndex: 1, ifIndex: 2, address: `${event.toAddress}` });
    }
  });
});

describe('reports from counters', () => {
  const pollMs = 7 * MINUTE_MS;
  const polls = Array.from({ length: 600 }, (_, n) => ({ fromMs: START + n * pollMs, toMs: START + (n + 1) * pollMs }));
  const range = { fromMs: START - HOUR_MS, toMs: START + 4 * DAY_MS };

  it('keep every count and every gap through each roll-up', () => {
    const store = storeWith(1);
    const kept = polls.filter((_, n) => n % 100 !== 50);
    for (const [n, span] of kept.entries()) {
      feed(store, 1, span, {
        samples: [sampleOf(span, { periodicHellos: 210, routeRecalculations: n < 300 ? 3 : null })],
      });
    }
    const answers = () => ({
      history: historyOf(store.history.samples(1, range.fromMs, range.toMs), range, 1).samples,
      totals: (['periodic-hellos', 'route-recalculations', 'two-hop-via'] as const)
        .map((measure) => stabilityOf(store, 1, range, { measure, bins: 10 }))
        .map(({ count, observedMs }) => [count, observedMs / pollMs]),
    });
    const before = answers();
    expect([before.history.length, before.totals]).toEqual([
      8,
      [
        [594 * 210, 594],
        [900, 300],
        [null, 0],
      ],
    ]);
    const rows = [10, 50, 200].map((days) => {
      age(store, START + days * DAY_MS);
      expect(answers()).toEqual(before);
      return store.history.samples(1, range.fromMs, range.toMs).length;
    });
    expect(rows.map((count) => Math.round(count / 10))).toEqual([59, 8, 1]);
  });

  it('take the status of neighbors from their events, and mark a new HELLO_INTERVAL', () => {
    const store = storeWith(2);
    for (const [n, state] of (['symmetric', 'asymmetric', 'down', 'symmetric'] as const).entries()) {
      const span = polls[n] as Span;
      store.history.addEvent(1, span.toMs, 2, state);
      feed(store, 1, span, { samples: [sampleOf(span, { helloIntervalMs: n < 2 ? 2000 : 4000 })] });
    }
    expect(stabilityOf(store, 1, range, { measure: 'neighbor-status', bins: 1 }).subjects).toMatchObject([
      { address: `${at(2)}`, count: 2 },
    ]);
    expect(parameterChangesOf(store, undefined, range, 10).changes).toMatchObject([
      { parameter: 'helloInterval', previous: 2000, value: 4000 },
    ]);
  });

  it('rank routers by count, or by rise', () => {
    const store = storeWith(3);
    for (const [n, span] of polls.slice(0, 100).entries()) {
      feed(store, 1, span, { samples: [sampleOf(span, { neighborChanges: n < 50 ? 0 : 7 })] });
      feed(store, 2, span, { samples: [sampleOf(span, { neighborChanges: 70 })] });
    }
    const late = { fromMs: START + 50 * pollMs, toMs: START + 100 * pollMs };
    const ranked = (sort: 'count' | 'rise') =>
      rankingOf(store, late, { measure: 'neighbor-changes', sort, limit: 9 }).routers.map(({ address, perMinute }) => [
        address,
        Math.round(perMinute ?? 0),
      ]);
    expect(ranked('count')).toEqual([
      ['10.0.0.2', 10],
      ['10.0.0.1', 1],
    ]);
    expect(ranked('rise')).toEqual(ranked('count').toReversed());
  });
});
