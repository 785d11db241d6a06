import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { InputError } from './errors.ts';
import { decodeText, placeIn, quote, readTextFile } from './text.ts';

const TEXT = 'name: Dach Süd 屋根 📡\nport: 161\n';
const utf16le = (text) => Buffer.from(text, 'utf16le');

describe('decodeText', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-8 with two marks', Buffer.from(`\ufeff\ufeff${TEXT}`)],
    ['UTF-16LE with a mark', utf16le(`\ufeff${TEXT}`)],
    ['UTF-16BE with a mark', utf16le(`\ufeff${TEXT}`).swap16()],
    ['UTF-16LE without one', utf16le(TEXT)],
    ['UTF-16BE without one', utf16le(TEXT).swap16()],
    ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
    ['a final Ctrl-Z', Buffer.from(`${TEXT}\x1a`)],
  ])('reads %s', (_name, bytes) => {
    expect(decodeText(bytes, 'f')).toBe(TEXT);
  });

  it('keeps a replacement character that was written on purpose', () => {
    expect(decodeText(Buffer.from('a\ufffd'), 'f')).toBe('a\ufffd');
  });

  it.each([
    [Buffer.from('a: 1\nb: Süd', 'latin1'), 'f: line 2, column 5: not valid UTF-8; save the file as UTF-8'],
    [utf16le('\ufeffab').subarray(0, 5), 'f: line 1, column 2: not valid UTF-16LE; save the file as UTF-8'],
    [gzipSync(TEXT), 'f: is compressed with gzip; unpack it first'],
    [Buffer.from('7f454c46020101000000000000000000', 'hex'), 'f: is a binary file, not text'],
  ])('names the cause of fault %#', (bytes, message) => {
    expect(() => decodeText(bytes, 'f')).toThrow(new InputError(message));
  });
});

describe('readTextFile', () => {
  const folder = mkdtempSync(join(tmpdir(), 'meshwarden-text-'));
  const path = join(folder, 'a.txt');
  writeFileSync(path, 'x'.repeat(100_000));
  afterAll(() => rmSync(folder, { recursive: true }));

  it('reads up to the limit and no further', () => {
    expect(readTextFile(path, { maxBytes: 100_000 })).toHaveLength(100_000);
    expect(() => readTextFile(path, { maxBytes: 99_999 })).toThrow(`${path}: is larger than the limit of 99999 bytes`);
  });

  it('stops reading a stream that never ends', () => {
    expect(() => readTextFile('/dev/zero')).toThrow('larger than the limit of 16 MiB');
  });

  it('tells a missing file from a folder', () => {
    expect(() => readTextFile(`${path}x`)).toThrow(new InputError(`${path}x: no such file`));
    expect(() => readTextFile(folder)).toThrow(new InputError(`${folder}: is a folder, not a file`));
  });
});

it('places an offset', () => {
  expect([0, 2, 3, 5].map((offset) => placeIn('ab\ncd', offset))).toEqual([
    'line 1, column 1',
    'line 1, column 3',
    'line 2, column 1',
    'line 2, column 3',
  ]);
});

it('quotes text so that it stays on one harmless line', () => {
  expect(quote('a\n\x1b[2J\x9b\u202e')).toBe('"a\\n\\u001b[2J\\u009b\\u202e"');
  expect(quote('x'.repeat(500))).toHaveLength(62);
});
