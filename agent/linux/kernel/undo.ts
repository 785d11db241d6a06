/** A note in the state folder of what the agent has changed in the kernel, so that a start after a crash can undo it. */
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../../core/errors.ts';
import type { Log } from '../log.ts';
import type { RouteMark } from './route-text.ts';
import { readKernelValue } from './value.ts';

export interface Undo {
  /** The marks under which routes may be left. */
  readonly routes: readonly RouteMark[];
  /** The earlier values, in the order in which they go back. */
  readonly sysctls: readonly (readonly [key: string, value: string])[];
}

const NOTHING: Undo = { routes: [], sysctls: [] };

export class UndoFile {
  readonly #path: string;
  readonly #log: Log;
  /** A reboot undoes everything by itself. */
  readonly #bootId = readKernelValue('/proc/sys/kernel/random/boot_id');

  constructor(stateDir: string, log: Log) {
    this.#path = join(stateDir, 'undo.json');
    this.#log = log;
  }

  read(): Undo {
    try {
      const { bootId, routes = [], sysctls } = JSON.parse(readFileSync(this.#path, 'utf8'));
      if (bootId !== this.#bootId) return NOTHING;
      // A file may hold a single mark in place of the list.
      return { routes: [routes].flat(), sysctls: [...new Map<string, string>(sysctls)] };
    } catch {
      return NOTHING;
    }
  }

  /** With nothing to undo, there is no file. */
  write(undo: Undo): void {
    try {
      if (undo.routes.length + undo.sysctls.length === 0) rmSync(this.#path, { force: true });
      else {
        writeFileSync(`${this.#path}.new`, JSON.stringify({ bootId: this.#bootId, ...undo }));
        renameSync(`${this.#path}.new`, this.#path);
      }
    } catch (error) {
      this.#log.remind('warn', 'cannot note what to restore after a crash', { cause: messageOf(error) });
    }
  }
}
