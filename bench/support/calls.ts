/** Function calls into a child process, which ends with its parent. */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';

type Calls<C> = { readonly [K in keyof C]: (...parameters: never[]) => unknown };

export interface Child<C extends Calls<C>> {
  readonly pid: number;
  call<K extends keyof C>(name: K, ...parameters: Parameters<C[K]>): Promise<Awaited<ReturnType<C[K]>>>;
  stop(): Promise<void>;
}

export function serveCalls<C extends Calls<C>>(calls: C): void {
  process.on('message', async ([id, name, parameters]: [number, keyof C, never[]]) => {
    process.send?.({ id, result: await calls[name](...parameters) });
  });
  process.once('disconnect', () => process.exit());
  process.send?.({ id: 0 });
}

/** Resolves once the child serves its calls. */
export async function connect<C extends Calls<C>>(child: ChildProcess): Promise<Child<C>> {
  const waiting = new Map<number, (result: never) => void>();
  const ended = once(child, 'exit');
  const replyTo = (id: number): Promise<never> =>
    new Promise((resolve, reject) => {
      waiting.set(id, resolve);
      void ended.then(([code, signal]) => reject(new Error(`process ${child.pid} ended with ${code ?? signal}`)));
    });
  child.on('message', ({ id, result }: { id: number; result: never }) => waiting.get(id)?.(result));
  await replyTo(0);
  return {
    pid: child.pid as number,
    call(name, ...parameters) {
      child.send([waiting.size, name, parameters], () => {});
      return replyTo(waiting.size);
    },
    async stop() {
      if (child.connected) child.disconnect();
      await ended;
    },
  };
}
