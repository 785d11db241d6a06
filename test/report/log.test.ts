import { describe, expect, it } from 'vitest';
import { ROUTER_LOG_OCTETS } from '../../agent/management/report/recorder.ts';
import { Address } from '../../core/address.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import { FIRST_CURSOR } from '../../mibs/report/cursor.ts';
import { type ReportRecord, type RouterEvent, subjectOf } from '../../mibs/report/events.ts';
import * as mib from '../../mibs/report/index.ts';
import { decodePage } from '../../mibs/report/page.ts';
import { ADMIN, bareRecorder } from './support.ts';

const HOUR = 3_600_000;
const at = (n: number) => Address.of(Uint8Array.of(10, n >> 16, n >> 8, n));
const hello = (ifIndex = 1): RouterEvent => ({ kind: 'hello', family: 'ipv4', ifIndex, triggered: false });
const flip = (n: number, up: boolean): RouterEvent => ({
  kind: 'neighbor',
  neighbor: at(n),
  previous: up ? 'down' : 'symmetric',
  state: up ? 'symmetric' : 'down',
  cause: up ? 'unknown' : 'timedOut',
});
const textOf = (records: readonly ReportRecord[]) => records.map((record) => JSON.stringify(record)).join('\n');

/** Also keeps every record in a plain list, as the oracle. */
function recording(logOctets?: number) {
  const rig = bareRecorder({ logOctets });
  const truth: ReportRecord[] = [];
  function record(afterMs: number, event: RouterEvent) {
    rig.clock.runFor(afterMs);
    rig.recorder.record(event);
    truth.push({ number: truth.length + 1, upTimeMs: Math.floor(rig.clock.now() - 1234.5), event });
  }
  return { ...rig, truth, record };
}

describe("the router's log", () => {
  it('gives a quiet reader a page of a few octets that still tells boots and uptime, past 497 days', () => {
    const { clock, record, collect } = recording();
    record(5, hello());
    const { cursor } = collect();
    clock.runFor(500 * 24 * HOUR);
    const { steps, octets } = collect(cursor);
    expect(steps).toMatchObject([{ records: [], losses: [], page: { boots: 1, upTimeMs: 500 * 24 * HOUR + 5 } }]);
    expect(octets).toBeLessThan(20);
  });

  it('holds six hours of two radios and ten restless neighbors in a tenth of its room', () => {
    const { recorder, record, collect, truth } = recording();
    const random = seededRandom(1);
    for (let round = 0; recorder.upTimeMs < 6 * HOUR; round++) {
      record(750 + 250 * random(), hello(1));
      record(750 + 250 * random(), hello(2));
      if (round % 3 === 0) record(0, { kind: 'tc', family: 'ipv4', triggered: false });
      if (round % 30 !== 0) continue;
      const [neighbor, up] = [1 + randomBelow(random, 10), random() < 0.5];
      record(1, flip(neighbor, up));
      for (let n = 0; n < 5; n++) record(0, { kind: 'twoHop', address: at(100 * neighbor + n), up, via: at(neighbor) });
      for (const kind of ['mprs', 'routes'] as const) record(1, { kind, family: 'ipv4' });
    }
    const { records, losses, octets } = collect();
    expect(textOf(records) === textOf(truth)).toBe(true);
    expect(losses).toEqual([]);
    expect(recorder.memoryUsed).toBeLessThan(ROUTER_LOG_OCTETS / 10);
    expect(octets / records.length).toBeLessThan(3.2);
  });

  it("lets a noisy neighbor, with all that it stirs up, push out nobody's records but its own", () => {
    const { recorder, record, collect, truth, column } = recording(32_768);
    for (let round = 0; round < 8000; round++) {
      const up = round % 2 === 0;
      record(100, flip(1, up));
      record(0, { kind: 'twoHop', address: at(1000 + round), up, via: at(1) });
      record(0, { kind: 'routes', family: 'ipv4' });
      if (round % 20 === 0) record(0, hello());
      if (round % 200 === 0) record(0, flip(2, round % 400 === 0));
      if (round % 200 === 0) record(0, { kind: 'twoHop', address: at(3), up: round % 400 === 0, via: at(2) });
    }
    const isCalm = ({ event }: ReportRecord) => event.kind === 'hello' || Object.values(event).includes(at(2));
    const { records, losses } = collect();
    expect(textOf(records.filter(isCalm))).toBe(textOf(truth.filter(isCalm)));
    expect(new Set(losses.map(({ kind, subject }) => `${kind} ${subject}`))).toEqual(
      new Set(['neighbor 10.0.0.1', 'twoHop 10.0.0.1', 'routes undefined']),
    );
    expect(recorder.memoryUsed).toBeLessThanOrEqual(32_768);
    expect(column(mib.reportControlDropped).reduce((a = 0, b = 0) => a + b)).toBe(truth.length - records.length);
    expect(column(mib.reportLossFrom, [3, 1, 4, 10, 0, 0])).toEqual([100]);
  });

  it.each([4, 2000])(
    'with %i subjects, gives each record once or covers it with a loss, whenever it is read',
    (subjects) => {
      const { recorder, record, collect, truth } = recording(16_384);
      const random = seededRandom(subjects);
      let [cursor, lost] = [FIRST_CURSOR, 0];
      for (const length of [300, 3000, 1, 0, 40, 8000, 200]) {
        for (let count = 0; count < length; count++) {
          const subject = Math.floor(subjects * random() ** 2);
          record(randomBelow(random, 3) * 700, random() < 0.5 ? hello() : flip(subject, random() < 0.5));
          if (recorder.memoryUsed > 16_384) throw new Error('over its capacity');
        }
        const { records, losses, cursor: next } = collect(cursor);
        const numbers = new Set(records.map(({ number }) => number));
        const due = truth.slice(cursor.number);
        expect(textOf(records)).toBe(textOf(due.filter(({ number }) => numbers.has(number))));
        const missing = due.filter(({ number }) => !numbers.has(number));
        const isCovered = ({ upTimeMs, event }: ReportRecord) =>
          losses.some(
            ({ kind, subject = subjectOf(event), fromMs, toMs }) =>
              kind === event.kind && subject === subjectOf(event) && fromMs <= upTimeMs && upTimeMs <= toMs,
          );
        expect(missing.filter((one) => !isCovered(one))).toEqual([]);
        expect(losses.length > 0).toBe(missing.length > 0);
        [cursor, lost] = [next, lost + missing.length];
      }
      expect(lost).toBeGreaterThan(1000);
    },
  );

  it('starts a reader over after a reboot, even when the new run has got further than the old', () => {
    const before = recording();
    before.record(1, hello());
    const after = bareRecorder({ boots: 2 });
    for (const ifIndex of [1, 2, 3]) after.recorder.record(hello(ifIndex));
    const { steps, records } = after.collect(before.collect().cursor);
    expect(steps).toMatchObject([{ restarted: true, page: { boots: 2 } }]);
    expect(records.map(({ number }) => number)).toEqual([1, 2, 3]);
  });

  it('goes on when its numbers pass 32 bits', () => {
    const { recorder, record, collect, column } = recording();
    recorder.log.last = 2 ** 32 - 2;
    const { cursor } = collect();
    for (const ifIndex of [1, 2, 3]) record(1, hello(ifIndex));
    const next = collect(cursor);
    expect(next.records.map(({ number }) => number - 2 ** 32)).toEqual([-1, 0, 1]);
    expect(collect(next.cursor).records).toEqual([]);
    expect(column(mib.reportEventIfIndex)).toEqual([2, 3]);
  });

  it('shows a walk each page and each record once', () => {
    const { record, truth, column, tree } = recording();
    for (let count = 0; count < 3000; count++) record(1800, count % 1000 === 999 ? flip(2, false) : hello());
    const pages = column(mib.reportPageData).map((octets) => decodePage(octets as Uint8Array).page);
    expect(textOf(pages.flatMap((page) => page?.records ?? []))).toBe(textOf(truth));
    expect(column(mib.reportEventTime, [1])).toHaveLength(2997);
    expect(column(mib.reportEventTime, [3])).toEqual([1_800_000, 3_600_000, 5_400_000]);
    const types = [[3, 1000], [1, 1000], [3], [3, 1000, 0]].map(
      (index) => tree.get([...mib.reportEventCause.oid, ...index], ADMIN).type,
    );
    expect(types).toEqual(['Integer32', 'noSuchInstance', 'noSuchInstance', 'noSuchInstance']);
  });
});
