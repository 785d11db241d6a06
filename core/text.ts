import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf } from './errors.ts';

const MIB = 2 ** 20;
const CHUNK_BYTES = 64 * 1024;

const READ_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file (a part of the path is not a folder)',
  EISDIR: 'is a folder, not a file',
  EACCES: 'no permission to read it',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

const SIGNATURES: readonly (readonly [hex: string, fault: string])[] = [
  ['1f8b', 'is compressed with gzip; unpack it first'],
  ['504b0304', 'is a ZIP archive or an office document, not plain text'],
  ['fffe0000', 'is UTF-32; save it as UTF-8'],
  ['0000feff', 'is UTF-32; save it as UTF-8'],
];

/**
 * Reads a file that a user wrote or saved: UTF-8 or UTF-16, with or without a byte-order mark. Every line of the result
 * ends in LF. A fault is an InputError that begins with the path.
 */
export function readTextFile(path: string, { maxBytes = 16 * MIB }: { maxBytes?: number } = {}): string {
  return decodeText(readBytes(path, maxBytes), path);
}

/** Like `readTextFile`, for bytes that came another way. `source` names them in errors. */
export function decodeText(bytes: Uint8Array, source: string): string {
  const head = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  const known = SIGNATURES.find(([signature]) => head.startsWith(signature));
  if (known) throw new InputError(`${source}: ${known[1]}`);

  const encoding = encodingOf(bytes, head);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
  if (text.includes('\0')) throw new InputError(`${source}: is a binary file, not text`);
  if (text.includes('\ufffd') && !isValid(bytes, encoding)) {
    // A legacy code page is not guessed: a wrong guess would silently change a name or a passphrase.
    const place = placeIn(text, text.indexOf('\ufffd'));
    throw new InputError(`${source}: ${place}: not valid ${encoding.toUpperCase()}; save the file as UTF-8`);
  }
  // Some tools add a mark to a file that has one, and DOS tools end a file with Ctrl-Z.
  const unmarked = text.replace(/^\ufeff+/, '');
  return unmarked.endsWith('\x1a') ? unmarked.slice(0, -1) : unmarked;
}

/** `line 3, column 14`, both counted from 1. */
export function placeIn(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end !== -1 && end < offset; end = text.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}

/** What could break a line, steer a terminal or turn the direction of text. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/** Someone else's text, fit to show on one line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, ' ').trim();
}

/** Reads `80001f88`, `0x80001F88` or `80:00:1f:88`. */
export function parseHex(text: string): Uint8Array | undefined {
  const digits = text.trim().replace(/^0x|[\s:]/gi, '');
  return /^([0-9a-f]{2})+$/i.test(digits) ? new Uint8Array(Buffer.from(digits, 'hex')) : undefined;
}

/** Someone else's text, in quotes, shortened, and with nothing in it that could break a line or steer a terminal. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 59)}…` : text).replace(
    UNPRINTABLE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Reads in pieces, because a pipe or a device has no size to check beforehand. */
function readBytes(path: string, maxBytes: number): Uint8Array {
  const limit = maxBytes >= MIB ? `${Math.floor(maxBytes / MIB)} MiB` : `${maxBytes} bytes`;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const { size } = fstatSync(descriptor);
    const chunks: Uint8Array[] = [];
    for (let total = 0; Math.max(size, total) <= maxBytes; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
  } catch (error) {
    throw new InputError(`${path}: ${READ_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw new InputError(`${path}: is larger than the limit of ${limit}`);
}

function encodingOf(bytes: Uint8Array, headHex: string): string {
  if (headHex.startsWith('fffe')) return 'utf-16le';
  if (headHex.startsWith('feff')) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of each ASCII character. UTF-8 text has no zeros.
  const sample = bytes.subarray(0, 4096);
  const zerosAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) <= sample.length / 8) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
