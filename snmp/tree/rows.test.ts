import { expect, it } from 'vitest';
import { randomBelow, seededRandom } from '../../core/random.ts';
import { itemTable } from '../../test/snmp/fixture.ts';
import type { Oid } from '../oid.ts';
import { listedRows, type RowSource, TrackedRows } from './rows.ts';

interface Row {
  key: number;
}

function keysOf(rows: RowSource<Row>) {
  const keys: number[] = [];
  for (let entry = rows.next([]); entry; entry = rows.next(entry.index)) keys.push(entry.row.key);
  return keys;
}

it.each([3, 40, 900])('agrees with a sorted list when %i rows come, go or move between reads', (burst) => {
  const random = seededRandom(burst);
  const rows = new TrackedRows(itemTable, (row: Row) => [row.key]);
  const live: Row[] = [];
  let held: Oid = [];
  for (let round = 0; round < 20; round++) {
    for (let count = 0; count < burst; count++) {
      const choice = live.length === 0 ? 0 : randomBelow(random, 4);
      const row = choice < 2 ? { key: 0 } : (live.splice(randomBelow(random, live.length), 1)[0] as Row);
      if (choice === 2) rows.delete(row);
      else {
        row.key = 1 + randomBelow(random, 10 * burst);
        live.push(row);
        rows.add(row);
      }
    }
    const expected = [...new Set(live.map(({ key }) => key))].sort((a, b) => a - b);
    expect(rows.next(held)?.row.key).toBe(expected.find((key) => key > (held[0] ?? 0)));
    expect(keysOf(rows)).toEqual(expected);
    const probe = randomBelow(random, 10 * burst);
    expect(rows.get([probe])?.key).toBe(expected.find((key) => key === probe));
    expect(rows.get([probe, 0])).toBeUndefined();
    held = rows.next([probe, 7])?.index ?? [];
    expect(held[0]).toBe(expected.find((key) => key > probe));
  }
});

it('shows the same one of two rows with one index to a GET and to a walk', () => {
  const rows = new TrackedRows(itemTable, (row: Row) => [row.key], [{ key: 1 }, { key: 1 }, { key: 2 }]);
  expect(rows.get([1])).toBe(rows.next([])?.row);
});

it('lists again only when the version has changed', () => {
  const live = [{ key: 2 }];
  let version = 0;
  const rows = listedRows(
    itemTable,
    () => live,
    (row) => [row.key],
    () => version,
  );
  const read = () => {
    rows.refresh?.();
    return keysOf(rows);
  };
  expect(read()).toEqual([2]);
  live.push({ key: 1 });
  expect(read()).toEqual([2]);
  version++;
  expect(read()).toEqual([1, 2]);
});

it('does no work for the rest of a large table when one row changes', () => {
  let indexed = 0;
  const live = Array.from({ length: 10_000 }, (_, count) => ({ key: count + 1 }));
  const indexOf = (row: Row): [number] => {
    indexed++;
    return [row.key];
  };
  const rows = new TrackedRows(itemTable, indexOf, live);
  expect(keysOf(rows)).toHaveLength(10_000);
  rows.add({ key: 20_000 });
  expect(keysOf(rows)).toHaveLength(10_001);
  expect(indexed).toBe(10_001);
});
