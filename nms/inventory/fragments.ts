/**
 * The JSON of a list as large as the mesh is mostly what it was a moment ago. So each row's part is kept, and so is each
 * piece of many rows. A piece that has not changed is the same Buffer, and need not be compressed again.
 */
const IDS_PER_PIECE = 256;

const [OPEN, COMMA, CLOSE, END] = [...'[,]}'].map((sign) => Buffer.from(sign)) as [Buffer, Buffer, Buffer, Buffer];

/** A text, to be joined in order. */
export type Pieces = readonly Buffer[];

interface Fragment<Row> {
  row: Row;
  state: number;
  json: string;
}

interface Piece<Row> {
  /** By id, less the piece's first. */
  readonly fragments: (Fragment<Row> | undefined)[];
  ids: readonly number[];
  json: Buffer | undefined;
}

/** Rows with the same number are in one piece. */
export function pieceOf(id: number): number {
  return Math.floor(id / IDS_PER_PIECE);
}

export class Fragments<Row extends { readonly id: number }> {
  #kept = new Map<number, Piece<Row>>();

  /**
   * The rows come in the order of their ids. A repository replaces a row whenever it changes. `stateOf` sums up whatever
   * else `present` depends on.
   */
  of(rows: readonly Row[], present: (row: Row) => object, stateOf: (row: Row) => number = () => 0): Pieces {
    const old = this.#kept;
    this.#kept = new Map();
    const pieces: Buffer[] = [];
    for (let next = 0; next < rows.length; ) {
      const number = pieceOf((rows[next] as Row).id);
      const piece = old.get(number) ?? { fragments: [], ids: [], json: undefined };
      const ids: number[] = [];
      for (let row = rows[next]; row && pieceOf(row.id) === number; row = rows[++next]) {
        if (renew(piece, row, stateOf(row), present) || piece.ids[ids.length] !== row.id) piece.json = undefined;
        ids.push(row.id);
      }
      if (ids.length !== piece.ids.length) piece.json = undefined;
      piece.ids = ids;
      piece.json ??= Buffer.from(ids.map((id) => piece.fragments[id % IDS_PER_PIECE]?.json).join(','));
      this.#kept.set(number, piece);
      pieces.push(COMMA, piece.json);
    }
    return [OPEN, ...pieces.slice(1), CLOSE];
  }
}

/** Whether the row's JSON has changed. */
function renew<Row extends { readonly id: number }>(
  { fragments }: Piece<Row>,
  row: Row,
  state: number,
  present: (row: Row) => object,
): boolean {
  const known = fragments[row.id % IDS_PER_PIECE];
  if (known?.row === row && known.state === state) return false;
  const json = JSON.stringify(present(row));
  const isChanged = known?.json !== json;
  if (known) Object.assign(known, { row, state }, isChanged && { json });
  else fragments[row.id % IDS_PER_PIECE] = { row, state, json };
  return isChanged;
}

/** The JSON of an object that has the members of `heading`, and then the lists. */
export function jsonOf(heading: object, lists: Readonly<Record<string, Pieces>>): Pieces {
  const members = Object.entries(lists).flatMap(([name, list]) => [Buffer.from(`,${JSON.stringify(name)}:`), ...list]);
  return [Buffer.from(JSON.stringify(heading).slice(0, -1)), ...members, END];
}
