import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError, messageOf } from '../../core/errors.ts';
import { MIGRATIONS } from './migrations.ts';

const OPEN_FAULTS: Readonly<Record<string, string>> = {
  SQLITE_BUSY: 'another NMS is using it',
  SQLITE_NOTADB: 'meshwarden.db is not a database',
  SQLITE_CORRUPT: 'meshwarden.db is damaged',
  SQLITE_FULL: 'the disk is full',
  SQLITE_CANTOPEN: 'cannot open the files in it; check their owner and permissions',
  SQLITE_READONLY: 'no permission to write the files in it',
  EACCES: 'no permission to create it',
  EEXIST: 'it is a file, not a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
};

/** The SQLite file in a data folder, at the current schema. Each statement is prepared once. */
export class Database {
  readonly #lock: Sqlite.Database;
  readonly #connection: Sqlite.Database;
  readonly #statements = new Map<string, Sqlite.Statement>();
  readonly #inTransaction: Sqlite.Transaction<(work: () => unknown) => unknown>;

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
      this.#connection = open('meshwarden.db', 2000);
      migrate(this.#connection, migrations);
    } catch (error) {
      for (const connection of opened) connection.close();
      const cause = OPEN_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
      throw new InputError(`cannot use the data folder ${dataDir}: ${cause}`);
    }
    this.#inTransaction = this.#connection.transaction((work) => work());
  }

  get<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.#prepared(sql).get(...parameters) as Row | undefined;
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.#prepared(sql).all(...parameters) as Row[];
  }

  iterate<Row>(sql: string, ...parameters: unknown[]): Iterable<Row> {
    return this.#prepared(sql).iterate(...parameters) as Iterable<Row>;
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
    return this.#inTransaction(work) as T;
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
  migrations.slice(version).forEach((sql, offset) => {
    connection.transaction(() => connection.exec(sql).pragma(`user_version = ${version + offset + 1}`))();
  });
}
