import { systemClock } from '../../core/clock.ts';
import type { DaemonConfig } from './config/config.ts';
import { Daemon } from './daemon.ts';
import { Log } from './log.ts';

/** Runs until a signal or an internal fault, restores the machine, and returns the exit status. */
export async function runDaemon(config: DaemonConfig): Promise<number> {
  const log = new Log(config.logLevel, systemClock);
  const daemon = new Daemon(config, log);
  const status = whenToStop(log);
  try {
    await daemon.start();
    await status;
  } finally {
    await daemon.stop();
    log.close();
  }
  log.write('info', 'stopped');
  return status;
}

/** The listeners stay, so that a second signal cannot cut the clean-up short. */
function whenToStop(log: Log): Promise<number> {
  // A dropped SSH session must not take the router down, nor SIGUSR1 open Node's debugger.
  for (const signal of ['SIGHUP', 'SIGUSR1', 'SIGUSR2']) {
    process.on(signal, () => log.write('info', 'ignored a signal; to read the file again, restart', { signal }));
  }
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve(0));
    process.on('uncaughtException', (error) => {
      log.write('error', 'stopping after an internal fault', { stack: error instanceof Error ? error.stack : error });
      resolve(1);
    });
  });
}
