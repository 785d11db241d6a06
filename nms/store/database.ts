import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError, messageOf } from '../../core/errors.ts';
import { MIGRATIONS } from './migrations.ts';

const OPEN_FAULTS: Readonly<Record<string, string>> = {
  SQLITE_BUSY: 'another NMS is using it',
  SQLITE_NOTADB: 'meshwarden.db is not a database',
  SQLITE_CORRUPT: 'meshwarden.db is damaged',
  SQLITE_FULL: 'the disk is full',
  SQLITE_IOERR_SHMSIZE: 'the disk is full',
  ENOSPC: 'the disk is full',
  SQLITE_CANTOPEN: 'cannot open the files in it; check their owner and permissions',
  SQLITE_READONLY: 'no permission to write the files in it',
  EACCES: 'no permission to create it',
  EEXIST: 'it is a file, not a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
};

export const DATABASE_FILE = 'meshwarden.db';

/** After a backup or a long read has made the write-ahead log grow, it shrinks back to this. */
const WAL_BYTES = 16 * 2 ** 20;

/** A sentence for the user if the error is the disk's or the file's, and not the program's. */
export function storageFaultOf(error: unknown): string | undefined {
  const code = String((error as NodeJS.ErrnoException | undefined)?.code);
  const resumes = 'Nothing is damaged, and collection goes on by itself';
  if (code === 'SQLITE_FULL') return `The disk of the data folder is full. ${resumes} when there is room.`;
  if (code.startsWith('SQLITE_IOERR')) return 'The disk of the data folder is full or failing.';
  if (code.startsWith('SQLITE_READONLY')) return 'The data folder can no longer be written.';
  if (code.startsWith('SQLITE_CORRUPT')) return `${DATABASE_FILE} is damaged; restore a backup.`;
  return undefined;
}

/** Why a database could not be opened, to follow a colon. */
export function openFaultOf(error: unknown): string {
  return OPEN_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
}

type Watcher<Key = never> = (key: Key) => void;

/** The SQLite file in a data folder, at the current schema. Each statement is prepared once. */
export class Database {
  readonly #lock: Sqlite.Database;
  readonly #connection: Sqlite.Database;
  readonly #statements = new Map<string, Sqlite.Statement>();
  readonly #inTransaction: Sqlite.Transaction<(work: () => unknown) => unknown>;
  readonly #watchers: Watcher[] = [];
  /** What the watchers have heard in the transaction that is under way. */
  readonly #told: [Watcher, never][] = [];

  constructor(dataDir: string, migrations: readonly string[] = MIGRATIONS) {
    const opened: Sqlite.Database[] = [];
    const open = (name: string, timeout: number): Sqlite.Database => {
      const connection = new Sqlite(join(dataDir, name), { timeout });
      opened.push(connection);
      return connection;
    };
    try {
      mkdirSync(dataDir, { recursive: true, mode: 0o700 });
      // The kernel drops this lock however the process ends. On a file of its own, it leaves the data open to readers.
      this.#lock = open('meshwarden.lock', 0).exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      // It holds credentials. SQLite gives its write-ahead log the same mode.
      const path = join(dataDir, DATABASE_FILE);
      if (!existsSync(path)) writeFileSync(path, '', { mode: 0o600 });
      this.#connection = open(DATABASE_FILE, 2000);
      migrate(this.#connection, migrations);
    } catch (error) {
      for (const connection of opened) connection.close();
      throw new InputError(`cannot use the data folder ${dataDir}: ${openFaultOf(error)}`);
    }
    this.#inTransaction = this.#connection.transaction((work) => work());
    this.#connection.function('tell_watcher', (position: number, key: never) => {
      const watcher = this.#watchers[position] as Watcher;
      if (this.#connection.inTransaction) this.#told.push([watcher, key]);
      watcher(key);
    });
  }

  /** A full or failing disk may end a transaction before its work does. */
  get inTransaction(): boolean {
    return this.#connection.inTransaction;
  }

  get<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.#prepared(sql).get(...parameters) as Row | undefined;
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.#prepared(sql).all(...parameters) as Row[];
  }

  /** Each row as an array of its columns. */
  values<Row extends unknown[]>(sql: string, ...parameters: unknown[]): Row[] {
    return this.#prepared(sql)
      .raw()
      .all(...parameters) as Row[];
  }

  /** Returns how many rows changed. */
  run(sql: string, ...parameters: unknown[]): number {
    return this.#prepared(sql).run(...parameters).changes;
  }

  /** Returns the new row's id. */
  insert(sql: string, ...parameters: unknown[]): number {
    return Number(this.#prepared(sql).run(...parameters).lastInsertRowid);
  }

  /** All of `work` is stored, or none of it. Transactions may nest. */
  transaction<T>(work: () => T): T {
    try {
      return this.#inTransaction(work) as T;
    } catch (error) {
      // All of them, since a full disk undoes the outer transaction too.
      for (const [watcher, key] of this.#told) watcher(key);
      throw error;
    } finally {
      if (!this.#connection.inTransaction) this.#told.length = 0;
    }
  }

  /**
   * Tells of each row that `write`, a trigger's event, touches, and again if that is undone. `key` is an expression on
   * the row. A trigger sees every write, whichever part makes it, and a temporary one leaves the file alone. The watcher
   * runs inside the statement, so it cannot use the database.
   */
  watch<Key = number>(write: string, key: string, watcher: Watcher<Key>): void {
    const position = this.#watchers.push(watcher) - 1;
    this.#connection.exec(`CREATE TEMP TRIGGER watch_${position} AFTER ${write}
      BEGIN SELECT tell_watcher(${position}, ${key}); END`);
  }

  /** The same for every write to a table, with the values that a column had before and has after. */
  watchTable<Key = number>(table: string, column: string, watcher: Watcher<Key>): void {
    for (const write of ['INSERT', 'UPDATE']) this.watch(`${write} ON ${table}`, `new.${column}`, watcher);
    for (const write of ['DELETE', `UPDATE OF ${column}`]) this.watch(`${write} ON ${table}`, `old.${column}`, watcher);
  }

  /** Refreshes the query planner's statistics where they are out of date. */
  optimize(): void {
    this.#connection.pragma('optimize');
  }

  close(): void {
    this.#connection.close();
    this.#lock.close();
  }

  #prepared(sql: string): Sqlite.Statement {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.#connection.prepare(sql);
      this.#statements.set(sql, statement);
    }
    return statement;
  }
}

function migrate(connection: Sqlite.Database, migrations: readonly string[]): void {
  const version = connection.pragma('user_version', { simple: true }) as number;
  if (version > migrations.length) {
    throw new Error(`a newer Meshwarden wrote it (schema ${version}, not ${migrations.length}); upgrade Meshwarden`);
  }
  // A power cut may then lose the last polls, cursors included, but never damages the file.
  connection.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON');
  connection.pragma(`journal_size_limit = ${WAL_BYTES}`);
  migrations.slice(version).forEach((sql, offset) => {
    connection.transaction(() => connection.exec(sql).pragma(`user_version = ${version + offset + 1}`))();
  });
}
