/** An OBJECT IDENTIFIER, or the part of one that is a row's index. */
export type Oid = readonly number[];

/** RFC 2578 §3.5. */
export const MAX_OID_LENGTH = 128;
export const MAX_SUB_IDENTIFIER = 2 ** 32 - 1;

/** Lexicographic order, in which an OID comes before everything under it. */
export function compareOids(a: Oid, b: Oid): number {
  const shared = Math.min(a.length, b.length);
  for (let position = 0; position < shared; position++) {
    const difference = (a[position] as number) - (b[position] as number);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/** The position of the first item whose OID is greater than `oid`. */
export function positionAfter<T>(sorted: readonly T[], oidOf: (item: T) => Oid, oid: Oid): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareOids(oidOf(sorted[middle] as T), oid) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Whether `oid` equals `prefix` or lies under it. */
export function startsWith(oid: Oid, prefix: Oid): boolean {
  if (oid.length < prefix.length) return false;
  // From the end, where two OIDs are likeliest to differ.
  for (let position = prefix.length - 1; position >= 0; position--) {
    if (oid[position] !== prefix[position]) return false;
  }
  return true;
}

export function sameOid(a: Oid, b: Oid): boolean {
  return a.length === b.length && startsWith(a, b);
}

export function formatOid(oid: Oid): string {
  return oid.join('.');
}

/** Reads `1.3.6.1` or `.1.3.6.1`. */
export function tryParseOid(text: string): Oid | undefined {
  if (!/^\.?\d{1,10}(\.\d{1,10})*$/.test(text)) return undefined;
  const oid = text.replace(/^\./, '').split('.').map(Number);
  return oid.length <= MAX_OID_LENGTH && oid.every((part) => part <= MAX_SUB_IDENTIFIER) ? oid : undefined;
}

export function parseOid(text: string): Oid {
  const oid = tryParseOid(text);
  if (!oid) throw new RangeError(`${JSON.stringify(text)} is not an OID`);
  return oid;
}
