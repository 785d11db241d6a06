import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Address } from '../../core/address.ts';
import { advance, FIRST_CURSOR } from './cursor.ts';
import { CAUSES, NEIGHBOR_STATES, type ReportEvent, type ReportRecord } from './events.ts';
import { decodePage, encodePage, type Loss, MAX_PAGE_OCTETS } from './page.ts';

const at = (n: number): Address => Address.parse(`10.0.0.${n}`);
const hex = (text: string): Buffer => Buffer.from(text.replace(/\s/g, ''), 'hex');

const HELLO: ReportEvent = { kind: 'hello', family: 'ipv4', ifIndex: 1, triggered: false };
const LOST: ReportEvent = {
  kind: 'neighbor',
  neighbor: at(2),
  previous: 'symmetric',
  state: 'down',
  cause: 'timedOut',
};
const HEADING = { run: 5, boots: 2, upTimeMs: 4000, after: 10, last: 13 };
const RECORDS: ReportRecord[] = [
  { number: 11, upTimeMs: 1000, event: HELLO },
  { number: 12, upTimeMs: 2800, event: HELLO },
  { number: 13, upTimeMs: 2801, event: LOST },
];
/** The example of docs/report-mib.md, worked out by its rules. */
const OCTETS = hex('01 05 02 a01f 0a 03 00 00 13  00  c73e 0b 01 09 01  c070  0f 1c 33 0a000002 11 01 09');

const address = fc
  .oneof(...[4, 16].map((length) => fc.uint8Array({ minLength: length, maxLength: length })))
  .chain((octets) => fc.constantFrom(Address.of(octets), Address.of(octets, 24), at(1), at(2)));
const family = fc.constantFrom('ipv4', 'ipv6');
const whole = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const state = fc.constantFrom(...NEIGHBOR_STATES);
const integer = fc.bigInt(-(2n ** 150n), 2n ** 150n);
const real = fc.oneof(whole, fc.double({ min: 0.001, max: 1, noNaN: true }));
const of = (kind: string, fields: Record<string, fc.Arbitrary<unknown>>): fc.Arbitrary<ReportEvent> =>
  fc.record(fields).map((values) => ({ kind, ...values }) as ReportEvent);
const event = fc.oneof(
  of('hello', { family, ifIndex: whole, triggered: fc.boolean() }),
  of('tc', { family, triggered: fc.boolean() }),
  of('neighbor', { neighbor: address, previous: state, state, cause: fc.constantFrom(...CAUSES) }),
  of('neighborLink', {
    neighbor: address,
    fromIfIndex: whole,
    fromAddress: address,
    toIfIndex: whole,
    toAddress: address,
  }),
  of('twoHop', { address, up: fc.boolean(), via: address }),
  of('twoHopVia', { address, from: address, to: address }),
  of('mprs', { family }),
  of('routes', { family }),
  of('parameter', { name: fc.string({ maxLength: 40 }), ifIndex: whole, from: real, to: real }),
  of('sample', { value: fc.option(integer, { nil: undefined }) }),
  of('statistics', { count: whole, sum: integer, minimum: integer, maximum: integer, sumOfSquares: integer }),
);

describe('a packed page', () => {
  it('has the documented octets', () => {
    expect(Buffer.from(encodePage(HEADING, [], RECORDS).octets)).toEqual(OCTETS);
    expect(decodePage(OCTETS).page).toEqual({ ...HEADING, through: 13, throughMs: 4000, losses: [], records: RECORDS });
  });

  it('carries any records over as many pages as they need, far beyond 32 bits of time and number', () => {
    const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 40 }), whole, event), { maxLength: 150, size: 'max' });
    const property = fc.property(steps, (list) => {
      let [number, upTimeMs] = [2 ** 33, 2 ** 40];
      let cursor = { run: 7, number, upTimeMs };
      const records = list.map(([skip, elapsedMs, event]) => {
        [number, upTimeMs] = [number + skip, upTimeMs + elapsedMs];
        return { number, upTimeMs, event };
      });
      const received: ReportRecord[] = [];
      for (let more = true; more; ) {
        const heading = { run: 7, boots: 2 ** 31 - 1, upTimeMs, after: cursor.number, last: number };
        const { octets } = encodePage(heading, [], records.slice(received.length));
        expect(octets.length).toBeLessThanOrEqual(MAX_PAGE_OCTETS);
        const step = advance(cursor, octets);
        if (step.fault !== undefined) throw new Error(step.fault);
        received.push(...step.records);
        ({ cursor, more } = step);
      }
      expect(JSON.stringify(received, withBigInts)).toBe(JSON.stringify(records, withBigInts));
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('gives up naming subjects only for the kind that has too many', () => {
    const loss = (kind: Loss['kind'], n: number): Loss => ({ kind, subject: at(n), fromMs: n, toMs: 100 + n });
    const losses = [loss('neighbor', 1), ...Array.from({ length: 50 }, (_, n) => loss('twoHopVia', n + 1))];
    expect(decodePage(encodePage(HEADING, losses, []).octets).page?.losses).toEqual([
      loss('neighbor', 1),
      { kind: 'twoHopVia', subject: undefined, fromMs: 1, toMs: 150 },
    ]);
  });

  it('passes over the kinds, fields and causes of a later version', () => {
    const later = hex('01 05 02 a01f 0a 03 00 00 10  00  0f 61 09  0f 1d 33 0a000002 11 01 79 09  08');
    expect(decodePage(later).page?.records).toEqual([
      { number: 12, upTimeMs: 2, event: { ...LOST, cause: 'unknown' } },
    ]);
  });

  it.each([
    ['02', 'version 2'],
    ['01 05 02 a01f 0a 00 01 00 01 00', 'no headway'],
    ['01 05 02 a01f 0a 01 00 00 02 00 08', 'repeats an event'],
    ['01 05 02 a01f 0a 00 00 00 04 00 0f 39 01', 'beyond its end'],
    ['01 05 02 a01f 0a 01 00 00 04 00 0f 39 19', 'family of a mprs event'],
    ['01 ffffffffffffffffff01', 'too large'],
  ])('%s is refused: %s', (octets, reason) => {
    expect(decodePage(hex(octets)).fault).toContain(reason);
  });

  it('is refused when cut short, and never makes the decoder throw when damaged', () => {
    for (let length = 0; length < OCTETS.length; length++)
      expect(decodePage(OCTETS.subarray(0, length)).fault).toBeTruthy();
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const samples = fc
      .sample(event, { seed: 2, numRuns: 20 })
      .map((event, n) => ({ number: n + 1, upTimeMs: n, event }));
    const { octets } = encodePage({ ...HEADING, after: 0, last: 20 }, [], samples);
    const property = fc.property(damage, (changes) => {
      const damaged = Uint8Array.from(octets);
      for (const [offset, octet] of changes) damaged[offset % damaged.length] = octet;
      const { page, fault } = decodePage(damaged);
      return page ? page.records.every(({ number }) => number > page.after && number <= page.through) : fault !== '';
    });
    fc.assert(property, { seed: 3, numRuns: 3000 });
  });
});

describe('a cursor', () => {
  const cursor = { run: 5, number: 10, upTimeMs: 900 };

  it('takes only the page that it asked for, or the first of a new run', () => {
    expect(advance(cursor, OCTETS)).toMatchObject({ restarted: false, cursor: { run: 5, number: 13, upTimeMs: 4000 } });
    expect(advance({ ...cursor, number: 13 }, OCTETS).fault).toBeTruthy();
    expect(advance({ ...cursor, run: 6 }, OCTETS).fault).toBeTruthy();
    const first = encodePage({ ...HEADING, run: 6, after: 0, last: 0 }, [], []).octets;
    expect(advance(cursor, first)).toMatchObject({ restarted: true });
    expect(advance(FIRST_CURSOR, first)).toMatchObject({ restarted: false });
  });

  it('leaves out of a loss what it had read before', () => {
    const loss: Loss = { kind: 'hello', subject: undefined, fromMs: 0, toMs: 2800 };
    const { octets } = encodePage(HEADING, [loss], RECORDS.slice(2));
    expect(advance(cursor, octets)).toMatchObject({ losses: [{ ...loss, fromMs: 900 }] });
  });
});

function withBigInts(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? `${value}n` : value;
}
