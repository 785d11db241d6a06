import { describe, expect, it } from 'vitest';
import type { RowStatus } from '../../mibs/conventions.ts';
import { instanceOf } from '../../mibs/define.ts';
import {
  big,
  blob,
  high,
  itemNote,
  itemSize,
  itemStatus,
  itemTable,
  low,
  newTree,
  root,
} from '../../test/snmp/fixture.ts';
import { parseOid } from '../oid.ts';
import { fromSnmpValue, varbindOf } from '../typed.ts';
import type { Varbind } from '../value.ts';
import { SetRefusal } from './binding.ts';
import { TrackedRows } from './rows.ts';
import { MibTree } from './tree.ts';
import { LOCAL_PRINCIPAL as ANYONE, View } from './view.ts';

const size = (index: number, value = 1) => varbindOf(itemSize, [index], value);
const status = (index: number, value: RowStatus) => varbindOf(itemStatus, [index], value);
const fail = () => {
  throw new Error('broken');
};

describe('reading', () => {
  it('tells a missing object from a missing instance', () => {
    const { tree } = newTree(1);
    const oids = [
      root.oid,
      [...root.oid, 9, 0],
      low.oid,
      [...low.oid, 0, 0],
      [...itemSize.oid, 2],
      [...itemNote.oid, 1],
    ];
    const expected = [...Array(2).fill('noSuchObject'), ...Array(4).fill('noSuchInstance')];
    expect(oids.map((oid) => tree.get(oid, ANYONE).type)).toEqual(expected);
  });

  it('finds the successor of any OID, past holes', () => {
    const { tree } = newTree(2);
    const successors = {
      '0': '1.0',
      '1': '1.0',
      '1.0': '2.0',
      '1.0.5': '2.0',
      '4.0': '5.1.2.1',
      '5.1.2.1.9': '5.1.2.2',
      '5.1.2.2': '5.1.4.1',
      '5.1.4.2': 'end',
    };
    for (const [from, expected] of Object.entries(successors)) {
      const cursor = tree.reader(ANYONE).after([...root.oid, ...parseOid(from)]);
      const found = cursor.advance() ? [...cursor.prefix, ...cursor.index].slice(root.oid.length).join('.') : 'end';
      expect(found).toBe(expected);
    }
  });

  it('shows only what is in the view, down to one instance', () => {
    const { tree } = newTree(3);
    const readView = new View([root.oid, [...itemSize.oid, 2], high.oid], [itemTable.oid, blob.oid, high.oid]);
    const seen = tree.walk([1], { ...ANYONE, readView }).map(({ oid }) => oid);
    expect(seen).toEqual([instanceOf(low), instanceOf(big), [...itemSize.oid, 2]]);
    expect(tree.get([...itemSize.oid, 1], { ...ANYONE, readView }).type).toBe('noSuchObject');
  });

  it('refuses to serve an object twice', () => {
    expect(() => newTree().tree.scalar(low, () => 1)).toThrow('low overlaps low');
  });
});

describe('writing', () => {
  it.each<[string, Varbind]>([
    ['notWritable', varbindOf(big, [0], 1n)],
    ['notWritable', { ...size(1), oid: [...root.oid, 9, 0] }],
    ['wrongType', { ...size(1), oid: instanceOf(low) }],
    ['wrongLength', varbindOf(blob, [0], new Uint8Array(4001))],
    ['wrongValue', varbindOf(low, [0], 0)],
    ['wrongValue', { ...size(1, 7), oid: [...itemStatus.oid, 1] }],
    ['noCreation', varbindOf(low, [1], 5)],
    ['noCreation', status(0, 'createAndWait')],
    ['inconsistentValue', varbindOf(low, [0], 21)],
    ['inconsistentValue', size(1)],
    ['inconsistentName', size(2)],
  ])('refuses with %s, and changes nothing (%#)', (refusal, varbind) => {
    const { tree, state } = newTree(1);
    const outcome = tree.set([varbindOf(blob, [0], Uint8Array.of(1)), status(9, 'createAndWait'), varbind], ANYONE);
    expect(outcome).toEqual({ status: refusal, index: 3 });
    expect(state).toEqual(newTree(1).state);
  });

  it('judges varbinds together, through the write view', () => {
    const { tree, state } = newTree();
    const varbinds = [varbindOf(low, [0], 500), varbindOf(high, [0], 600)];
    expect(tree.set(varbinds, { ...ANYONE, writeView: new View([low.oid]) })).toEqual({ status: 'noAccess', index: 2 });
    expect(tree.set(varbinds, ANYONE).status).toBe('noError');
    expect(state).toMatchObject({ low: 500, high: 600 });
  });

  it('undoes a SET that cannot be saved', () => {
    const { tree, state } = newTree(0, { persist: fail });
    const faults: unknown[] = [];
    tree.faults.on((fault) => faults.push(fault));
    expect(tree.set([varbindOf(low, [0], 1)], ANYONE)).toEqual({ status: 'commitFailed', index: 1 });
    expect(state.low).toBe(10);
    expect(faults).toEqual([new Error('broken')]);
  });

  it('tells a failed undo from a failed commit and from a broken provider', () => {
    const tree = new MibTree();
    tree.scalar(low, { read: () => 1, write: (_value, set) => set.onCommit(() => fail) });
    tree.scalar(high, { read: () => 1, write: (value, set) => (value === 0 ? fail() : set.onCommit(fail)) });
    const set = (...varbinds: Varbind[]) => tree.set(varbinds, ANYONE);
    expect(set(varbindOf(high, [0], 1))).toEqual({ status: 'commitFailed', index: 1 });
    expect(set(varbindOf(low, [0], 1), varbindOf(high, [0], 1))).toEqual({ status: 'undoFailed', index: 0 });
    expect(set(varbindOf(low, [0], 1), varbindOf(high, [0], 0))).toEqual({ status: 'genErr', index: 2 });
  });

  it('gives each binding of one table its own columns', () => {
    const tree = new MibTree();
    const rows = new TrackedRows(itemTable, (row: number) => [row], [1, 2]);
    const written: unknown[] = [];
    tree.table(itemTable, { rows, columns: { itemSize: () => 1 }, write: ({ values }) => written.push(values) });
    tree.table(itemTable, {
      rows,
      columns: { itemNote: () => undefined, itemStatus: () => 'active' },
      write({ row, values }) {
        if (row === 2) throw new SetRefusal('resourceUnavailable', itemNote);
        written.push(values);
      },
    });
    const note = (index: number) => varbindOf(itemNote, [index], Uint8Array.of(index));
    expect(tree.set([size(1), note(1)], ANYONE).status).toBe('noError');
    expect(written).toEqual([{ itemSize: 1 }, { itemNote: Uint8Array.of(1) }]);
    expect(tree.set([note(1), status(2, 'active'), note(2)], ANYONE)).toEqual({
      status: 'resourceUnavailable',
      index: 3,
    });
  });
});

describe('RowStatus, by the table of RFC 2579', () => {
  const STARTS = [
    [],
    [status(1, 'createAndWait')],
    [status(1, 'createAndWait'), size(1)],
    [size(1), status(1, 'createAndGo')],
  ];
  const NO = 'inconsistentValue';

  // From: no row, notReady, notInService, active.
  it.each<[Varbind[], string[]]>([
    [[status(1, 'createAndGo')], [NO, NO, NO, NO]],
    [
      [size(1), status(1, 'createAndGo')],
      ['active', NO, NO, NO],
    ],
    [[status(1, 'createAndWait')], ['notReady', NO, NO, NO]],
    [[status(1, 'active')], [NO, NO, 'active', 'active']],
    [
      [status(1, 'active'), size(1)],
      [NO, 'active', 'active', NO],
    ],
    [[status(1, 'notInService')], [NO, NO, 'notInService', 'notInService']],
    [[status(1, 'notReady')], Array(4).fill('wrongValue')],
    [[status(1, 'destroy')], Array(4).fill('gone')],
    [[size(1)], ['inconsistentName', 'notInService', 'notInService', NO]],
  ])('row %#', (varbinds, expected) => {
    const results = STARTS.map((start) => {
      const { tree } = newTree();
      tree.set(start, ANYONE);
      const outcome = tree.set(varbinds, ANYONE);
      if (outcome.status !== 'noError') return outcome.status;
      return fromSnmpValue(itemStatus.syntax, tree.get([...itemStatus.oid, 1], ANYONE)) ?? 'gone';
    });
    expect(results).toEqual(expected);
  });
});
