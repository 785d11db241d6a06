/** The JSON of a list as large as the mesh is mostly what it was a moment ago, so each row's part is kept. */
export class Fragments<Row extends object> {
  readonly #kept = new WeakMap<Row, { readonly state: unknown[]; readonly json: string }>();

  /** `state` is all that the result depends on besides the row, which a repository replaces whenever it changes. */
  of(row: Row, present: (row: Row) => object, ...state: unknown[]): string {
    const kept = this.#kept.get(row);
    if (kept?.state.every((value, position) => value === state[position])) return kept.json;
    const json = JSON.stringify(present(row));
    this.#kept.set(row, { state, json });
    return json;
  }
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
