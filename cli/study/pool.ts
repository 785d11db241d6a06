/** Shares the runs out among processes. */
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { InputError, messageOf } from '../../core/errors.ts';
import type { Run, Task } from './results.ts';
import type { Reply } from './worker.ts';

const WORKER = new URL(`worker${extname(import.meta.url)}`, import.meta.url);
/** A mesh makes short-lived objects fast, and with more room fewer are copied. */
const ROOM_FOR_GARBAGE = '--max-semi-space-size=64';

/** Begins the tasks in their order. It ends early on `signal` or on a fault, and leaves no process or file behind. */
export async function runAll(
  tasks: readonly Task[],
  jobs: number,
  signal: AbortSignal,
  onRun: (run: Run) => void,
): Promise<void> {
  const scratch = scratchFolder();
  const waiting = [...tasks];
  const workers = Array.from({ length: Math.min(jobs, tasks.length) }, () =>
    fork(WORKER, { execArgv: [...process.execArgv, ROOM_FOR_GARBAGE], env: { ...process.env, TMPDIR: scratch } }),
  );
  const exits = workers.map((worker) => once(worker, 'exit'));
  const work = async (worker: ChildProcess): Promise<void> => {
    for (let task = waiting.shift(); task; task = waiting.shift()) onRun(await ask(worker, task));
  };
  try {
    await Promise.race([Promise.all(workers.map(work)), once(signal, 'abort')]);
  } finally {
    for (const worker of workers) worker.kill('SIGKILL');
    await Promise.allSettled(exits);
    rmSync(scratch, { recursive: true, force: true });
  }
}

function scratchFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'meshwarden-study-'));
  } catch (error) {
    throw new InputError(`cannot make a temporary folder: ${messageOf(error)}`);
  }
}

function ask(worker: ChildProcess, task: Task): Promise<Run> {
  return new Promise((resolve, reject) => {
    const fail = (cause: string): void =>
      reject(
        new InputError(`the run of ${task.routers} routers at ${task.speed} m/s, seed ${task.seed}, failed: ${cause}`),
      );
    const onExit = (code: number | null, signal: string | null): void =>
      fail(`its process ended with ${signal ?? code}`);
    worker.once('exit', onExit);
    worker.once('message', (reply: Reply) => {
      worker.off('exit', onExit);
      if ('run' in reply) resolve(reply.run);
      else fail(reply.fault);
    });
    worker.send(task, (error) => error && fail(error.message));
  });
}
