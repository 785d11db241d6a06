import { describe, expect, it } from 'vitest';
import type { RecorderOptions } from '../../agent/management/report/recorder.ts';
import { Address } from '../../core/address.ts';
import { instanceOf } from '../../mibs/define.ts';
import { nhdpNbrStateChangeThreshold, nhdpNibNeighborSetChanges } from '../../mibs/nhdp/index.ts';
import { FIRST_CURSOR, pageOid } from '../../mibs/report/cursor.ts';
import * as mib from '../../mibs/report/index.ts';
import { sysName } from '../../mibs/snmpv2.ts';
import { MibTree } from '../../snmp/tree/tree.ts';
import { type Principal, View } from '../../snmp/tree/view.ts';
import { ADMIN, bareRecorder, type RowValues } from './support.ts';

const COUNTER = instanceOf(nhdpNibNeighborSetChanges);
const INTEGER = instanceOf(nhdpNbrStateChangeThreshold);
const SAMPLED: RowValues = {
  reportControlType: 'sampled',
  reportControlSource: COUNTER,
  reportControlInterval: 1000,
  reportControlStatus: 'createAndGo',
};
const GUEST: Principal = { ...ADMIN, name: 'guest', readView: new View([[]], [COUNTER, mib.reportHellos.oid]) };

/** Both variables show one value, which `feed` changes once a second. */
function rig(options: Partial<RecorderOptions> = {}) {
  const bare = bareRecorder(options);
  let value: number | undefined = 0;
  bare.tree.scalar(nhdpNibNeighborSetChanges, () => value);
  bare.tree.scalar(nhdpNbrStateChangeThreshold, () => value);
  bare.tree.scalar(sysName, () => 'roof');
  function feed(...values: (number | undefined)[]) {
    bare.clock.runFor(0);
    for (value of values) bare.clock.runFor(1000);
  }
  const samples = (index = 100) =>
    bare.collect(FIRST_CURSOR, index).records.map(({ event }) => (event.kind === 'sample' ? event.value : event));
  return { ...bare, feed, samples };
}

describe('a sampled row', () => {
  it('keeps values with their signs and times, and says when there was none', () => {
    const { setRow, feed, column } = rig();
    expect(setRow(100, { ...SAMPLED, reportControlSource: INTEGER })).toBe('noError');
    feed(7, -3, undefined);
    expect(column(mib.reportSampleTime)).toEqual([1000, 2000, 3000]);
    expect(column(mib.reportSampleAbsValue)).toEqual([7n, 3n, 0n]);
    expect(column(mib.reportSampleStatus)).toEqual(['valuePositive', 'valueNegative', 'valueNotAvailable']);
  });

  it('makes no spike of a counter that wraps, begins anew or goes missing', () => {
    const { setRow, feed, samples } = rig();
    setRow(100, { ...SAMPLED, reportControlSampleType: 'deltaValue' });
    feed(2 ** 31 - 1, 2 ** 32 - 2, 2 ** 32 + 5, 1, 4, undefined, 9, 10);
    expect(samples()).toEqual([2n ** 31n - 1n, 2n ** 31n - 1n, 7n, undefined, 3n, undefined, undefined, 1n]);
  });

  it('keeps the newest samples within its capacity', () => {
    const { setRow, feed, samples, column, recorder } = rig();
    setRow(100, { ...SAMPLED, reportControlCapacity: 8192 });
    feed(...Array.from({ length: 5000 }, (_, n) => n + 1));
    const kept = samples();
    expect(kept).toEqual(Array.from(kept, (_, n) => BigInt(5001 - kept.length + n)));
    expect(column(mib.reportLossTo)).toEqual([1000 * (5000 - kept.length)]);
    expect(kept.length).toBeGreaterThan(800);
    expect(recorder.memoryUsed).toBeLessThanOrEqual(8192);
  });
});

describe('a statistics row', () => {
  it('sums each window exactly, over the samples that had a value', () => {
    const { setRow, feed, column } = rig();
    setRow(100, { ...SAMPLED, reportControlType: 'statistics', reportControlSource: INTEGER, reportControlWindow: 3 });
    const big = 2 ** 31 - 1;
    feed(4, -2, 9, big, undefined, big, undefined, undefined, undefined, 1);
    expect(column(mib.reportStatsTime)).toEqual([3000, 6000, 9000]);
    expect(column(mib.reportStatsCount)).toEqual([3, 2, 0]);
    expect(column(mib.reportStatsSum)).toEqual([11n, 4294967294n, 0n]);
    expect(column(mib.reportStatsMinimum)).toEqual([-2n, 2147483647n, 0n]);
    expect(column(mib.reportStatsMaximum)).toEqual([9n, 2147483647n, 0n]);
    expect(column(mib.reportStatsSumOfSquares)).toEqual([101n, 9223372028264841218n, 0n]);
  });
});

describe('a history row', () => {
  it('of a variable keeps only its changes', () => {
    const { setRow, feed, samples } = rig();
    setRow(100, { ...SAMPLED, reportControlType: 'history' });
    setRow(101, { ...SAMPLED, reportControlType: 'history', reportControlSampleType: 'deltaValue' });
    feed(0, 0, 2, 4, 4, undefined, undefined, 4, 4);
    expect(samples(100)).toEqual([0n, 2n, 4n, undefined, 4n]);
    expect(samples(101)).toEqual([0n, 2n, 2n, undefined, 0n]);
  });

  it('of events keeps those of its kind and subject', () => {
    const { setRow, recorder, column } = rig();
    const [two, three, via] = ['10.0.0.2', '10.0.0.3', '10.0.0.9'].map(Address.parse) as [Address, Address, Address];
    const history: RowValues = { ...SAMPLED, reportControlType: 'history', reportControlSubject: two.octets };
    const twoHops = { ...history, reportControlSource: mib.reportTwoHopChanges.oid };
    expect(setRow(100, { ...twoHops, reportControlSubjectType: 'ipv6' })).toBe(
      'inconsistentValue reportControlSubjectType',
    );
    expect(setRow(100, { ...history, reportControlSubjectType: 'ipv4' })).toBe(
      'inconsistentValue reportControlSubject',
    );
    expect(setRow(100, { ...twoHops, reportControlSubjectType: 'ipv4' })).toBe('noError');
    for (const address of [two, three]) recorder.record({ kind: 'twoHop', address, up: false, via });
    recorder.record({ kind: 'twoHopVia', address: two, from: via, to: three });
    expect(column(mib.reportEventFrom, [100])).toEqual(['10.0.0.9']);
    expect(column(mib.reportEventState, [100])).toEqual(['down']);
  });
});

describe('a control row', () => {
  it('is built step by step, is locked while active, and loses its records when suspended', () => {
    const { setRow, feed, column, samples, collect, clock } = rig();
    const status = () => column(mib.reportControlStatus).at(-1);
    setRow(100, { reportControlStatus: 'createAndWait' });
    expect(status()).toBe('notReady');
    expect(setRow(100, { reportControlStatus: 'active' })).toBe('inconsistentValue reportControlStatus');
    setRow(100, { reportControlType: 'sampled', reportControlSource: COUNTER, reportControlInterval: 1000 });
    expect(status()).toBe('notInService');
    setRow(100, { reportControlStatus: 'active' });
    feed(1);
    expect(setRow(100, { reportControlInterval: 500 })).toBe('inconsistentValue reportControlInterval');
    expect(setRow(100, { reportControlOwner: 'Ana' })).toBe('noError');
    feed(2);
    expect(samples()).toEqual([1n, 2n]);

    const { cursor } = collect(FIRST_CURSOR, 100);
    setRow(100, { reportControlStatus: 'notInService' });
    expect(column(mib.reportSampleTime)).toEqual([]);
    setRow(100, { reportControlStatus: 'active' });
    feed(3, 4, 5);
    expect(collect(cursor, 100).steps).toMatchObject([{ restarted: true, records: { length: 3 } }]);
    setRow(100, { reportControlStatus: 'destroy' });
    feed(6);
    expect(clock.nextDueMs).toBe(Infinity);
  });

  it.each<[string, number, RowValues, string]>([
    ['text', 100, { reportControlSource: instanceOf(sysName) }, 'inconsistentValue reportControlSource'],
    ['no instance', 100, { reportControlSource: COUNTER.slice(0, -1) }, 'inconsistentValue reportControlSource'],
    ['events to sample', 100, { reportControlSource: mib.reportTcs.oid }, 'inconsistentValue reportControlType'],
    ['too short an interval', 100, { reportControlInterval: 99 }, 'wrongValue reportControlInterval'],
    ['too much memory', 100, { reportControlCapacity: 2 ** 20 + 1 }, 'resourceUnavailable reportControlStatus'],
    ['a reserved index', 50, {}, 'noCreation reportControlStatus'],
    ["the router's own", 1, { reportControlStatus: 'destroy' }, 'notWritable reportControlStatus'],
  ])('is refused: %s', (_name, index, values, refusal) => {
    const { setRow, column } = rig();
    expect(setRow(index, { ...SAMPLED, ...values })).toBe(refusal);
    expect(column(mib.reportControlOwner)).toEqual(Array(9).fill('monitor'));
  });

  it('is refused beyond the 64th', () => {
    const { setRow } = rig();
    const outcomes = Array.from({ length: 65 }, (_, n) => setRow(100 + n, { reportControlStatus: 'createAndWait' }));
    expect(outcomes).toEqual([...Array(64).fill('noError'), 'resourceUnavailable reportControlStatus']);
  });

  it('keeps its records and goes on when a SET that would destroy it cannot be saved', () => {
    let isFull = false;
    const persist = () => {
      if (isFull) throw new Error('disk full');
    };
    const { setRow, feed, samples } = rig({ tree: new MibTree({ persist }) });
    setRow(100, SAMPLED);
    feed(1);
    isFull = true;
    expect(setRow(100, { reportControlStatus: 'destroy' })).toContain('commitFailed');
    feed(2);
    expect(samples()).toEqual([1n, 2n]);
  });

  it('comes back after a restart, unless what was saved is damaged', () => {
    const before = rig();
    before.setRow(100, { ...SAMPLED, reportControlOwner: 'Zoë' });
    before.setRow(101, { reportControlStatus: 'createAndWait' });
    const saved = JSON.parse(JSON.stringify(before.recorder.savedRows));
    const damaged = [null, { ...saved[0], reportControlIndex: 1 }, { ...saved[0], reportControlInterval: 0 }];
    const warnings: string[] = [];
    const after = rig({ saved: [...saved, ...damaged], warn: (message) => warnings.push(message) });
    after.feed(8);
    expect(after.samples()).toEqual([8n]);
    expect(after.column(mib.reportControlOwner).slice(9)).toEqual(['Zoë', '']);
    expect(after.recorder.savedRows).toEqual(saved);
    expect(warnings).toHaveLength(3);
    expect(warnings[2]).toContain('reportControlInterval');
  });
});

describe('access', () => {
  it("is needed to name a source, or to start someone else's row", () => {
    const { setRow } = rig();
    const hellos: RowValues = { ...SAMPLED, reportControlType: 'history', reportControlSource: mib.reportHellos.oid };
    for (const row of [SAMPLED, hellos]) expect(setRow(100, row, GUEST)).toBe('inconsistentValue reportControlSource');
    setRow(100, { ...SAMPLED, reportControlStatus: 'createAndWait' });
    expect(setRow(100, { reportControlStatus: 'active' }, GUEST)).toBe('inconsistentValue reportControlStatus');
  });

  it('is checked again at each sample', () => {
    const { setRow, feed, samples, users } = rig();
    setRow(100, SAMPLED);
    feed(1);
    users.set(ADMIN.name, { ...GUEST, name: ADMIN.name });
    feed(2);
    users.delete(ADMIN.name);
    feed(3);
    expect(samples()).toEqual([1n, undefined, undefined]);
  });

  it('to the source is needed to read the records, as columns or as pages', () => {
    const { setRow, feed, column, tree } = rig();
    setRow(100, SAMPLED);
    setRow(101, { ...SAMPLED, reportControlSource: INTEGER });
    feed(1, 2);
    expect(column(mib.reportSampleAbsValue)).toEqual([1n, 2n, 1n, 2n]);
    expect(column(mib.reportSampleAbsValue, [], GUEST)).toEqual([1n, 2n]);
    expect(tree.get(pageOid(FIRST_CURSOR, 100), GUEST).type).toBe('noSuchInstance');
    expect(column(mib.reportPageData, [], GUEST)).toHaveLength(2);
  });
});
