/** The SMIv2 types (RFC 2578 §7.1), each paired with the TypeScript value that stands for it. */

export type Oid = readonly number[];

/** What tells values apart on the wire. Gauge32 shares its tag with Unsigned32. */
export type BaseType = 'integer' | 'unsigned32' | 'counter32' | 'counter64' | 'timeTicks' | 'octets' | 'oid';

/** A value as the wire carries it: a bigint for counter64, a Uint8Array for octets, an Oid for oid, else a number. */
export type RawValue = number | bigint | Uint8Array | Oid;

/** Both ends are included. */
export type Range = readonly [lowest: number, highest: number];

export interface Syntax<T = unknown> {
  readonly kind: 'syntax';
  /** Its name in module text, such as `Unsigned32` or `TruthValue`. */
  readonly name: string;
  /** The module that defines `name`. ASN.1's own types have none. */
  readonly module?: string;
  readonly base: BaseType;
  /** The values that a number may take. */
  readonly ranges?: readonly Range[];
  /** The lengths that an octet string may have. */
  readonly sizes?: readonly Range[];
  readonly labels?: Readonly<Record<string, number>>;
  /** Whether the ranges, sizes or labels narrow those of `name`, so that module text has to state them. */
  readonly refined?: boolean;
  /** What `name` stands for, if it is a textual convention. */
  readonly convention?: { readonly syntax: Syntax; readonly description: string; readonly displayHint?: string };
  encode(value: T): RawValue;
  /** Undefined if `raw` is of another type or stands for no value. `faultOf` also checks ranges and sizes. */
  decode(raw: RawValue): T | undefined;
}

export type ValueOf<S> = S extends Syntax<infer T> ? T : S extends { syntax: Syntax<infer T> } ? T : never;

const SMI = 'SNMPv2-SMI';
const UINT32: Range = [0, 2 ** 32 - 1];

function numeric(name: string, base: BaseType, range: Range, encode: (value: number) => number): Syntax<number> {
  const decode = (raw: RawValue): number | undefined => (typeof raw === 'number' ? raw : undefined);
  return { kind: 'syntax', name, module: SMI, base, ranges: [range], encode, decode };
}

const wrap = (value: number): number => value >>> 0;
const latch = (value: number): number => Math.min(UINT32[1], Math.round(value));

export const Integer32 = numeric('Integer32', 'integer', [-(2 ** 31), 2 ** 31 - 1], Math.round);
export const Unsigned32 = numeric('Unsigned32', 'unsigned32', UINT32, latch);
export const Gauge32 = numeric('Gauge32', 'unsigned32', UINT32, latch);
/** Takes a count of any size, and wraps it. */
export const Counter32 = numeric('Counter32', 'counter32', UINT32, wrap);
/** Hundredths of a second. Wraps after 497 days. */
export const TimeTicks = numeric('TimeTicks', 'timeTicks', UINT32, wrap);

export const Counter64: Syntax<bigint> = {
  kind: 'syntax',
  name: 'Counter64',
  module: SMI,
  base: 'counter64',
  encode: (value) => BigInt.asUintN(64, value),
  decode: (raw) => (typeof raw === 'bigint' ? raw : undefined),
};

export const OctetString: Syntax<Uint8Array> = {
  kind: 'syntax',
  name: 'OCTET STRING',
  base: 'octets',
  sizes: [[0, 65535]],
  encode: (value) => value,
  decode: (raw) => (raw instanceof Uint8Array ? raw : undefined),
};

export const ObjectIdentifier: Syntax<Oid> = {
  kind: 'syntax',
  name: 'OBJECT IDENTIFIER',
  base: 'oid',
  encode: (value) => value,
  decode: (raw) => (Array.isArray(raw) ? raw : undefined),
};

/** An enumerated INTEGER, whose values are its labels. */
export function enumeration<Label extends string>(labels: Readonly<Record<Label, number>>): Syntax<Label> {
  const byNumber = new Map<RawValue, Label>((Object.keys(labels) as Label[]).map((label) => [labels[label], label]));
  return {
    kind: 'syntax',
    name: 'INTEGER',
    base: 'integer',
    labels,
    refined: true,
    encode: (label) => labels[label],
    decode: (raw) => byNumber.get(raw),
  };
}

/** An enumeration narrowed to some of its labels. */
export function only<Label extends string, Kept extends Label>(syntax: Syntax<Label>, ...kept: Kept[]): Syntax<Kept> {
  const labels = Object.fromEntries(kept.map((label) => [label, syntax.encode(label)])) as Record<Kept, number>;
  return { ...syntax, ...enumeration(labels), name: syntax.name };
}

export function ranged<T>(syntax: Syntax<T>, lowest: number, highest: number): Syntax<T> {
  return { ...syntax, ranges: [[lowest, highest]], refined: true };
}

export function sized<T>(syntax: Syntax<T>, ...sizes: (number | Range)[]): Syntax<T> {
  return { ...syntax, sizes: sizes.map((size) => (typeof size === 'number' ? [size, size] : size)), refined: true };
}

/** The same SMI type, seen as another TypeScript type. `from` returns undefined for what stands for no value. */
export function mapped<T, U>(syntax: Syntax<T>, to: (value: U) => T, from: (value: T) => U | undefined): Syntax<U> {
  return {
    ...syntax,
    encode: (value) => syntax.encode(to(value)),
    decode(raw) {
      const value = syntax.decode(raw);
      return value === undefined ? undefined : from(value);
    },
  };
}

/** A TEXTUAL-CONVENTION of `module`. */
export function convention<T>(
  module: string,
  name: string,
  syntax: Syntax<T>,
  description: string,
  displayHint?: string,
): Syntax<T> {
  return { ...syntax, name, module, refined: false, convention: { syntax, description, displayHint } };
}

/** Why a value of the right base type is not one of `syntax`, as the error status of RFC 3416 §4.2.5. */
export function faultOf(syntax: Syntax, raw: RawValue): 'wrongLength' | 'wrongValue' | undefined {
  if (raw instanceof Uint8Array && !isWithin(syntax.sizes, raw.length)) return 'wrongLength';
  if (typeof raw === 'number' && !isWithin(syntax.ranges, raw)) return 'wrongValue';
  return syntax.decode(raw) === undefined ? 'wrongValue' : undefined;
}

function isWithin(ranges: readonly Range[] | undefined, value: number): boolean {
  return ranges?.some(([lowest, highest]) => value >= lowest && value <= highest) ?? true;
}
