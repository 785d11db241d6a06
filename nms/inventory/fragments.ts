/** The JSON of a list as large as the mesh is mostly what it was a moment ago, so each row's part is kept. */
export class Fragments<Row extends { readonly id: number }> {
  /** By id. */
  #kept: (Fragment<Row> | undefined)[] = [];

  /** A repository replaces a row whenever it changes. `stateOf` sums up whatever else `present` depends on. */
  of(rows: readonly Row[], present: (row: Row) => object, stateOf: (row: Row) => number = () => 0): string[] {
    const old = this.#kept;
    this.#kept = [];
    return rows.map((row) => {
      const state = stateOf(row);
      let fragment = old[row.id];
      if (fragment?.row !== row || fragment.state !== state)
        fragment = { row, state, json: JSON.stringify(present(row)) };
      this.#kept[row.id] = fragment;
      return fragment.json;
    });
  }
}

interface Fragment<Row> {
  readonly row: Row;
  readonly state: number;
  readonly json: string;
}

/** Joined in pieces, a single name outside Latin-1 does not double the size of the whole text. */
const FRAGMENTS_PER_PIECE = 256;

/** The JSON of an object that has the members of `heading`, and then lists of fragments. */
export function jsonOf(heading: object, lists: Readonly<Record<string, readonly string[]>>): Buffer {
  const pieces = [JSON.stringify(heading).slice(0, -1)];
  for (const [name, list] of Object.entries(lists)) {
    pieces.push(`,${JSON.stringify(name)}:[`);
    for (let start = 0; start < list.length; start += FRAGMENTS_PER_PIECE) {
      pieces.push(start > 0 ? ',' : '', list.slice(start, start + FRAGMENTS_PER_PIECE).join(','));
    }
    pieces.push(']');
  }
  pieces.push('}');
  const json = Buffer.allocUnsafe(pieces.reduce((bytes, piece) => bytes + Buffer.byteLength(piece), 0));
  pieces.reduce((offset, piece) => offset + json.write(piece, offset), 0);
  return json;
}
