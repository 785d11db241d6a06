import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../core/errors.ts';
import { DATABASE_FILE, openFaultOf } from './database.ts';

const TARGET_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  EACCES: 'no permission to write in its folder',
  EROFS: 'its disk is read-only',
};

/**
 * Copies the database as of one moment, whether or not an NMS is writing to it, and returns the copy's size in bytes.
 * The copy gets its name only once it is whole. It is for its owner's eyes alone, since it holds credentials.
 */
export function backUp(dataDir: string, path: string): number {
  const source = join(dataDir, DATABASE_FILE);
  if (!existsSync(source)) throw new InputError(`there is no ${DATABASE_FILE} in ${dataDir}; has the NMS run yet?`);
  if (existsSync(path)) throw new InputError(`${path} exists; give a new name, or remove it first`);
  const partial = join(dirname(path), `.${randomUUID()}.partial`);
  let descriptor: number | undefined;
  let connection: Sqlite.Database | undefined;
  try {
    descriptor = openSync(partial, 'wx', 0o600);
    connection = new Sqlite(source, { readonly: true });
    // Unlike the backup API, this reads one snapshot, and does not start again each time that the NMS writes.
    connection.prepare('VACUUM INTO ?').run(partial);
    fsyncSync(descriptor);
    renameSync(partial, path);
    return statSync(path).size;
  } catch (error) {
    const cause = TARGET_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? openFaultOf(error);
    throw new InputError(`cannot back up ${dataDir} to ${path}: ${cause}`);
  } finally {
    connection?.close();
    if (descriptor !== undefined) {
      closeSync(descriptor);
      for (const leftover of [partial, `${partial}-journal`]) rmSync(leftover, { force: true });
    }
  }
}
