/** Typed reads of MIB objects. */
import type { Column, MibObject, Oid } from '../../mibs/define.ts';
import { fromSnmpValue } from '../typed.ts';
import type { SnmpTarget, WalkOptions, WalkRow } from './types.ts';

/** Undefined where the agent lacks the object, or serves it with the wrong type. */
export type Values<S> = { readonly [K in keyof S]: S[K] extends MibObject<infer T> ? T | undefined : never };
export type Row<S> = Values<S> & { readonly index: Oid };

type Shape = Readonly<Record<string, MibObject>>;

/** Few enough for the reply to fit one unfragmented datagram. */
const OIDS_PER_GET = 36;

/** Gets `scalars`, and the `columns` of the rows at `indexes`, in as few requests as fit. */
export async function getValues<S extends Shape, C extends Shape>(
  target: SnmpTarget,
  scalars: S,
  columns: C = {} as C,
  indexes: readonly Oid[] = [],
): Promise<Values<S> & { readonly rows: Row<C>[] }> {
  const instances = (shape: Shape, index: Oid): Oid[] => Object.values(shape).map(({ oid }) => oid.concat(index));
  const oids = instances(scalars, [0]).concat(...indexes.map((index) => instances(columns, index)));
  const varbinds = await target.get(oids.slice(0, OIDS_PER_GET));
  while (varbinds.length < oids.length) {
    varbinds.push(...(await target.get(oids.slice(varbinds.length, varbinds.length + OIDS_PER_GET))));
  }
  let position = 0;
  const take = <T extends Shape>(shape: T): Values<T> =>
    decode(shape, ({ syntax }) => fromSnmpValue(syntax, varbinds[position++]?.value));
  return { ...take(scalars), rows: indexes.map((index) => ({ ...take(columns), index })) };
}

/** The columns may be of several tables, if these have the same index. */
export function walkRows<C extends Readonly<Record<string, Column>>>(
  target: SnmpTarget,
  columns: C,
  options: WalkOptions,
): Promise<Row<C>[]> {
  return walkInto(target, columns, options, (row) => row);
}

/** Keeps only what `convert` makes of each row. It runs as the rows arrive, so a long table never holds up other work. */
export async function walkInto<C extends Readonly<Record<string, Column>>, T>(
  target: SnmpTarget,
  columns: C,
  options: WalkOptions,
  convert: (row: Row<C>) => T | undefined,
): Promise<T[]> {
  const results: T[] = [];
  const onRow = ({ index, values }: WalkRow): void => {
    const row: Record<string, unknown> = decode(columns, ({ syntax }, position) =>
      fromSnmpValue(syntax, values[position]),
    );
    row.index = index;
    const result = convert(row as Row<C>);
    if (result !== undefined) results.push(result);
  };
  await target.walk(
    Object.values(columns).map(({ oid }) => oid),
    { ...options, onRow },
  );
  return results;
}

function decode<S extends Shape>(shape: S, read: (object: MibObject, position: number) => unknown): Values<S> {
  const values: Record<string, unknown> = {};
  let position = 0;
  for (const name in shape) values[name] = read(shape[name] as MibObject, position++);
  return values as Values<S>;
}
