/** The parts that a configuration file's schema is made of. A field is required unless it is wrapped in `optional`. */
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { Address } from './address.ts';
import type { ConfigNode, Field } from './config.ts';
import { type Endpoint, parseEndpoint } from './datagram.ts';
import { formatDuration, parseDuration } from './duration.ts';
import { parseHex, quote } from './text.ts';

type Shape = Readonly<Record<string, Field<unknown>>>;

/** A group of settings. An unknown key is an error. A group that is left out is read as an empty one. */
export function group<S extends Shape>(shape: S): Field<{ [Key in keyof S]: ReturnType<S[Key]> }> {
  const keys = Object.keys(shape);
  return (node) => {
    const entries = node.entries();
    for (const [name, entry] of entries) {
      if (keys.includes(name)) continue;
      const meant = keys.find((key) => resembles(name, key));
      entry.fail(`is not a setting; ${meant ? `did you mean ${meant}?` : `the settings here are ${keys.join(', ')}`}`);
    }
    const values = Object.entries(shape).map(([key, field]) => [key, field(entries.get(key) ?? node.absent(key))]);
    return Object.fromEntries(values);
  };
}

export function optional<T>(field: Field<T>): Field<T | undefined>;
export function optional<T>(field: Field<T>, fallback: NoInfer<T>): Field<T>;
export function optional<T>(field: Field<T>, fallback?: T): Field<T | undefined> {
  return (node) => (node.isAbsent ? fallback : field(node));
}

/** At least one item. For a list that may be empty, pass `mayBeEmpty`; it may then be left out too. */
export function list<T>(item: Field<T>, { mayBeEmpty = false }: { mayBeEmpty?: boolean } = {}): Field<T[]> {
  return (node) => {
    const items = node.items();
    if (items.length > 0 || mayBeEmpty) return items.map(item);
    return node.fail(`is ${node.isAbsent ? 'missing' : 'empty'}; list at least one, as in [first, second]`);
  };
}

/** Checks or converts what `field` has read. `convert` may call `node.fail`. */
export function refine<T, U>(field: Field<T>, convert: (value: T, node: ConfigNode) => U): Field<U> {
  return (node) => convert(field(node), node);
}

/** A single value that `parse` accepts. */
export function scalar<T>(expected: string, parse: (text: string) => T | undefined): Field<T> {
  return (node) => {
    const typed = node.text(expected).trim();
    return parse(typed) ?? node.fail(`is ${quote(typed)}; it must be ${expected}`);
  };
}

/** Kept exactly as typed, and never repeated in an error, so it suits secrets too. */
export function text({ minLength = 1, maxBytes = 255 }: { minLength?: number; maxBytes?: number } = {}): Field<string> {
  return (node) => {
    const value = node.text(minLength > 1 ? `a text of at least ${minLength} characters` : 'a text');
    if (value === '') node.fail('is empty; give it a value');
    if (value.length < minLength) node.fail(`is too short; it needs at least ${minLength} characters`);
    if (Buffer.byteLength(value) > maxBytes) node.fail(`is too long; it may have at most ${maxBytes} bytes`);
    if (/^[“”„‘’].*[“”‘’]$/.test(value)) node.fail('is in typographic quotes; use straight ones (")');
    // It looks like a space, so a secret that was pasted with one would fail for no visible reason.
    if (minLength > 1 && value.includes('\u00a0')) node.fail('holds a no-break space; type the value again by hand');
    return value;
  };
}

export function integer({ min, max }: { min: number; max: number }): Field<number> {
  return scalar(`a whole number from ${min} to ${max}, in plain digits`, (typed) =>
    /^[+-]?\d+$/.test(typed) && Number(typed) >= min && Number(typed) <= max ? Number(typed) : undefined,
  );
}

/** Case, hyphens and underscores do not matter: `SHA-256` is `sha256`. */
export function oneOf<const T extends string>(choices: readonly T[]): Field<T> {
  return scalar(`one of ${choices.join(', ')}`, (typed) => choices.find((choice) => fold(choice) === fold(typed)));
}

export const flag: Field<boolean> = scalar('true or false', (typed) =>
  /^(true|yes|on)$/i.test(typed) ? true : /^(false|no|off)$/i.test(typed) ? false : undefined,
);

/** In milliseconds. */
export function duration({ minMs, maxMs }: { minMs: number; maxMs: number }): Field<number> {
  return refine(scalar('a duration with its unit, such as 500ms, 60s, 15m or 30d', parseDuration), (valueMs, node) =>
    valueMs >= minMs && valueMs <= maxMs
      ? valueMs
      : node.fail(
          `is ${formatDuration(valueMs)}; it must be from ${formatDuration(minMs)} to ${formatDuration(maxMs)}`,
        ),
  );
}

export const hostAddress: Field<Address> = scalar('one IP address, such as 10.0.0.1 or "fd00::1"', (typed) => {
  const address = Address.tryParse(typed);
  return address?.isHost ? address : undefined;
});

/** A range of addresses. Bits after the prefix are cleared. */
export const prefix: Field<Address> = scalar(
  'a prefix, such as 10.0.0.0/16 or "fd00::/48"',
  (typed) => Address.tryParse(typed)?.network,
);

export function endpoint(defaultPort: number): Field<Endpoint> {
  const expected = `an address and a port, such as "127.0.0.1:${defaultPort}" or "[::1]:${defaultPort}"`;
  return scalar(expected, (typed) => parseEndpoint(typed, defaultPort));
}

/** It may be a key, so an error does not repeat it. */
export const hex: Field<Uint8Array> = (node) =>
  parseHex(node.text('octets in hexadecimal')) ?? node.fail('must be octets in hexadecimal, two digits each');

/** An absolute path. A relative one starts at the file's folder, so that it does not depend on where the program starts. */
export const path: Field<string> = refine(
  scalar('a path, such as ./data', (typed) => typed || undefined),
  (typed, node) => resolve(node.folder, typed.replace(/^~(?=\/|$)/, homedir)),
);

function fold(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, '');
}

/** Whether at most two slips of the finger, or one in a short word, lie between the two. */
function resembles(typed: string, key: string): boolean {
  const within = (a: string, b: string, slips: number): boolean => {
    if (a === b) return true;
    if (a[0] === b[0]) return within(a.slice(1), b.slice(1), slips);
    if (slips === 0) return false;
    const swapped = a.slice(1, 2) + a.slice(0, 1) + a.slice(2);
    const repairs = [
      [a.slice(1), b],
      [a, b.slice(1)],
      [a.slice(1), b.slice(1)],
      [swapped, b],
    ] as const;
    return repairs.some(([first, second]) => within(first, second, slips - 1));
  };
  return within(fold(typed), fold(key), key.length > 5 ? 2 : 1);
}
