/** A process that takes tasks from `pool.ts`, one at a time. */
import { InputError } from '../../core/errors.ts';
import { measure } from './measure.ts';
import type { Run, Task } from './results.ts';

export type Reply = { readonly run: Run } | { readonly fault: string };

const reply = (message: Reply): void => void process.send?.(message);

// Ctrl-C reaches the whole process group. What it means is for the parent to say.
process.on('SIGINT', () => {});
process.on('disconnect', () => process.exit());
process.on('message', async (task: Task) => {
  try {
    reply({ run: await measure(task) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reply({ fault: error.message });
  }
});
