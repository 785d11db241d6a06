/**
 * The demo's data folder:
 *
 *     demo.json    how to reach the demo; it exists while the demo listens
 *     token        the API token, from which the SNMP passphrases follow
 *     mesh-…/      the NMS's database and the agents' state, for one mesh with one set of options
 */
import { createHash, createHmac } from 'node:crypto';
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { InputError, messageOf } from '../core/errors.ts';
import { keptToken } from '../nms/token.ts';

/** demo.json, which outside scripts rely on. */
export interface DemoFile {
  readonly url: string;
  readonly loginUrl: string;
  readonly token: string;
  readonly home: string;
  readonly snmp: { readonly user: string; readonly authPassphrase: string; readonly privPassphrase: string };
  readonly routers: readonly { id: string; name: string; address: string; endpoint: string }[];
  /** By address. */
  readonly links: readonly { a: string; b: string; unstable: boolean }[];
}

const FAULTS: Readonly<Record<string, string>> = {
  SQLITE_BUSY: 'another demo is using it',
  SQLITE_CANTOPEN: 'no permission to write in it',
  EACCES: 'no permission to create it',
  EEXIST: 'it is a file, not a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
};

export class DemoData {
  readonly dir: string;
  readonly demoFilePath: string;
  readonly token: string;
  readonly snmp: DemoFile['snmp'];
  readonly #isTemporary: boolean;
  readonly #lock: Sqlite.Database;

  /** Without a folder it makes a temporary one, which `close` removes. */
  constructor(dir: string | undefined) {
    this.#isTemporary = dir === undefined;
    this.dir = dir ?? mkdtempSync(join(tmpdir(), 'meshwarden-demo-'));
    this.demoFilePath = join(this.dir, 'demo.json');
    this.#lock = this.#explained(() => {
      mkdirSync(this.dir, { recursive: true, mode: 0o700 });
      // Unlike a file with a process id, this lock cannot outlive a demo that was killed. Its demo.json can.
      const lock = new Sqlite(join(this.dir, 'demo.lock'), { timeout: 0 });
      lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      rmSync(this.demoFilePath, { force: true });
      return lock;
    });
    this.token = keptToken(this.dir);
    const derive = (use: string): string => createHmac('sha256', this.token).update(use).digest('hex').slice(0, 24);
    this.snmp = { user: 'demo', authPassphrase: derive('auth'), privPassphrase: derive('priv') };
  }

  /** The same mesh carries on with its history. Another must not inherit its routers and alerts, nor wipe them. */
  dirFor(mesh: object): string {
    return join(this.dir, `mesh-${createHash('sha256').update(JSON.stringify(mesh)).digest('hex').slice(0, 12)}`);
  }

  /** A script that waits for the file never sees half of it. */
  announce(file: DemoFile): void {
    this.#explained(() => {
      writeFileSync(`${this.demoFilePath}.new`, `${JSON.stringify(file, undefined, 2)}\n`, { mode: 0o600 });
      renameSync(`${this.demoFilePath}.new`, this.demoFilePath);
    });
  }

  close(): void {
    rmSync(this.demoFilePath, { force: true });
    this.#lock.close();
    if (this.#isTemporary) rmSync(this.dir, { recursive: true, force: true });
  }

  #explained<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const cause = FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
      throw new InputError(`cannot use the data folder ${this.dir}: ${cause}`);
    }
  }
}
