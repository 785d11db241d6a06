/** A bounded walk that only ever goes forward. Each column keeps its own place, since an answer may end anywhere. */
import { formatEndpoint } from '../../core/datagram.ts';
import { compareOids, formatOid, type Oid, startsWith } from '../oid.ts';
import { isException, type SnmpValue, type Varbind } from '../value.ts';
import { SnmpError, type SnmpErrorKind } from './error.ts';
import type { SnmpTarget, WalkOptions, WalkRow } from './types.ts';

interface Column {
  readonly prefix: Oid;
  readonly cells: { readonly index: Oid; readonly value: SnmpValue }[];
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
  const columns = prefixes.map((prefix): Column => ({ prefix, cells: [], place: after, steps: 0, isDone: false }));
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
    for (const [position, varbind] of answer.entries()) {
      const column = open[position % open.length] as Column;
      if (!advance(column, varbind)) throw fault('broken-agent', 'went backwards in a walk, to', varbind.oid);
      if (column.steps > maxRows) throw tooMany(column.prefix);
    }
  }
  const rows = join(columns);
  if (rows.length > maxRows) throw tooMany(prefixes[0] as Oid);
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

/** Merges from the last row to the first, using up the cells. */
function join(columns: readonly Column[]): WalkRow[] {
  const rows: WalkRow[] = [];
  for (let index = lastIndex(columns); index; index = lastIndex(columns)) {
    const values: (SnmpValue | undefined)[] = [];
    for (const { cells } of columns) {
      const cell = cells.at(-1);
      values.push(cell && compareOids(cell.index, index) === 0 ? cells.pop()?.value : undefined);
    }
    rows.push({ index, values });
  }
  return rows.reverse();
}

function lastIndex(columns: readonly Column[]): Oid | undefined {
  let last: Oid | undefined;
  for (const { cells } of columns) {
    const index = cells.at(-1)?.index;
    if (index && (!last || compareOids(index, last) > 0)) last = index;
  }
  return last;
}
