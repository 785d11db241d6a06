/** A bounded walk that only ever goes forward. Each column keeps its own place, since an answer may end anywhere. */
import { formatEndpoint } from '../../core/datagram.ts';
import { compareOids, formatOid, type Oid, sameOid, startsWith } from '../oid.ts';
import { isException, type SnmpValue, type Varbind } from '../value.ts';
import { SnmpError, type SnmpErrorKind } from './error.ts';
import type { SnmpTarget, WalkOptions, WalkRow } from './types.ts';

interface Column {
  readonly prefix: Oid;
  /** Those from `taken` on are not yet in a row. */
  readonly cells: { readonly index: Oid; readonly value: SnmpValue }[];
  taken: number;
  /** The last index that was seen. */
  place: Oid;
  steps: number;
  isDone: boolean;
}

export async function walk(target: SnmpTarget, prefixes: readonly Oid[], options: WalkOptions): Promise<WalkRow[]> {
  const { after = [], maxRows = 100_000, timeoutMs, retries } = options;
  const fault = (kind: SnmpErrorKind, cause: string, oid: Oid): SnmpError =>
    new SnmpError(kind, `${formatEndpoint(target.endpoint)} ${cause} ${formatOid(oid)}`);
  const tooMany = (oid: Oid): SnmpError => fault('too-many-rows', `has more than ${maxRows} rows under`, oid);
  const columns = prefixes.map(
    (prefix): Column => ({ prefix, cells: [], taken: 0, place: after, steps: 0, isDone: false }),
  );
  const rows: WalkRow[] = [];
  const { onRow = (row: WalkRow): unknown => rows.push(row) } = options;
  let rowCount = 0;
  let maxRepetitions = Math.max(1, options.maxRepetitions ?? 25);

  for (let open = columns; open.length > 0; open = open.filter(({ isDone }) => !isDone)) {
    // Those that lag go first, so that the cells of a row are read close together in time.
    open = open.toSorted((a, b) => compareOids(a.place, b.place));
    const oids = open.map(({ prefix, place }) => prefix.concat(place));
    let answer: Varbind[];
    try {
      answer = await target.getBulk(oids, { maxRepetitions, timeoutMs, retries });
    } catch (error) {
      // Some agents say tooBig where they should cut the answer short.
      if (!(error instanceof SnmpError && error.status === 'tooBig' && maxRepetitions > 1)) throw error;
      maxRepetitions = Math.floor(maxRepetitions / 2);
      continue;
    }
    if (answer.length === 0) throw fault('broken-agent', 'sent nothing after', oids[0] as Oid);
    for (let position = 0; position < answer.length; position++) {
      const varbind = answer[position] as Varbind;
      const column = open[position % open.length] as Column;
      if (!advance(column, varbind)) throw fault('broken-agent', 'went backwards in a walk, to', varbind.oid);
      if (column.steps > maxRows) throw tooMany(column.prefix);
    }
    for (let row = nextRow(columns); row; row = nextRow(columns)) {
      if (++rowCount > maxRows) throw tooMany(prefixes[0] as Oid);
      onRow(row);
    }
    for (const column of columns) {
      column.cells.splice(0, column.taken);
      column.taken = 0;
    }
  }
  return rows;
}

/** False if the varbind does not lie beyond the column's place. */
function advance(column: Column, { oid, value }: Varbind): boolean {
  if (column.isDone) return true;
  if (value.type === 'endOfMibView' || !startsWith(oid, column.prefix)) {
    column.isDone = true;
    return value.type === 'endOfMibView' || compareOids(oid, column.prefix) > 0;
  }
  const index = oid.slice(column.prefix.length);
  if (compareOids(index, column.place) <= 0) return false;
  column.place = index;
  column.steps++;
  if (!isException(value)) column.cells.push({ index, value });
  return true;
}

/** Takes the first row's cells, unless a column that lags may still have one for it. */
function nextRow(columns: readonly Column[]): WalkRow | undefined {
  let index: Oid | undefined;
  for (const { cells, taken } of columns) {
    const own = cells[taken]?.index;
    if (own && (!index || compareOids(own, index) < 0)) index = own;
  }
  if (!index) return undefined;
  for (const { cells, taken, isDone, place } of columns) {
    if (taken === cells.length && !isDone && compareOids(place, index) < 0) return undefined;
  }
  const values: (SnmpValue | undefined)[] = [];
  for (const column of columns) {
    const cell = column.cells[column.taken];
    const belongs = cell !== undefined && (cell.index === index || sameOid(cell.index, index));
    if (belongs) column.taken++;
    values.push(belongs ? cell.value : undefined);
  }
  return { index, values };
}
