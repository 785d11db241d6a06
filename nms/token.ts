import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../core/errors.ts';
import { readTextFile } from '../core/text.ts';

export const SHORTEST_TOKEN = 8;

export function newToken(): string {
  return randomBytes(24).toString('base64url');
}

export function fitsInHeader(token: string): boolean {
  return /^[!-~]+$/.test(token);
}

/** The token in the data folder, which is made on first use. */
export function keptToken(dataDir: string): string {
  const path = join(dataDir, 'token');
  if (!existsSync(path)) {
    try {
      mkdirSync(dataDir, { recursive: true, mode: 0o700 });
      writeFileSync(`${path}.new`, `${newToken()}\n`, { mode: 0o600, flush: true });
      renameSync(`${path}.new`, path);
    } catch (error) {
      throw new InputError(`cannot keep a token in the data folder ${dataDir}: ${messageOf(error)}`);
    }
  }
  const token = readTextFile(path, { maxBytes: 1024 }).trim();
  if (token.length < SHORTEST_TOKEN || !fitsInHeader(token)) {
    throw new InputError(`${path}: is not a usable token; delete the file to have a new one made`);
  }
  return token;
}
