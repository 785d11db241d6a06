/** A row's index values as the sub-identifiers that follow a column's OID (RFC 2578 §7.7). */
import type { Column, Columns, Table } from './define.ts';
import { faultOf, type Oid, type RawValue, type Syntax, type ValueOf } from './syntax.ts';

export type IndexValues<I extends readonly Column[]> = { readonly [K in keyof I]: ValueOf<I[K]> };

export function encodeIndex<I extends readonly Column[]>(table: Table<Columns, I>, values: IndexValues<I>): number[] {
  const arcs: number[] = [];
  table.index.forEach(({ syntax }, position) => {
    const raw = syntax.encode(values[position]);
    if (typeof raw !== 'object') arcs.push(Number(raw));
    else if (fixedLength(syntax) === undefined) arcs.push(raw.length, ...raw);
    else arcs.push(...raw);
  });
  return arcs;
}

/** Undefined unless `arcs` is exactly one index that a row of `table` could have. */
export function decodeIndex<I extends readonly Column[]>(
  table: Table<Columns, I>,
  arcs: Oid,
): IndexValues<I> | undefined {
  const values: unknown[] = [];
  let offset = 0;
  for (const { syntax } of table.index) {
    let raw: RawValue | undefined;
    if (syntax.base === 'octets' || syntax.base === 'oid') {
      const length = fixedLength(syntax) ?? arcs[offset++] ?? 0;
      const part = arcs.slice(offset, offset + length);
      offset += length;
      if (syntax.base === 'oid') raw = part;
      else if (part.every((arc) => arc <= 255)) raw = Uint8Array.from(part);
    } else {
      raw = arcs[offset++];
    }
    if (raw === undefined || faultOf(syntax, raw)) return undefined;
    values.push(syntax.decode(raw));
  }
  return offset === arcs.length ? (values as IndexValues<I>) : undefined;
}

function fixedLength({ sizes }: Syntax): number | undefined {
  const size = sizes?.length === 1 ? sizes[0] : undefined;
  return size && size[0] === size[1] ? size[0] : undefined;
}
