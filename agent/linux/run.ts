import { systemClock } from '../../core/clock.ts';
import { messageOf } from '../../core/errors.ts';
import { describeSecurity } from '../security-config.ts';
import type { DaemonConfig } from './config/config.ts';
import { Daemon } from './daemon.ts';
import { Log } from './log.ts';

/** Runs until a signal or an internal fault, restores the machine, and returns the exit status. */
export async function runDaemon(readConfig: () => DaemonConfig): Promise<number> {
  const config = readConfig();
  const log = new Log(config.logLevel, systemClock);
  const daemon = new Daemon(config, log);
  const status = whenToStop(log);
  process.on('SIGHUP', () => reloadKeys(daemon, readConfig, log));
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

/** Keys have to change without an outage. */
async function reloadKeys(daemon: Daemon, readConfig: () => DaemonConfig, log: Log): Promise<void> {
  try {
    const { security } = readConfig();
    await daemon.setSecurity(security);
    log.write('info', 'security', describeSecurity(security));
    log.write('info', 'read the security settings again; the other keys of the file need a restart');
  } catch (error) {
    log.write('error', 'keeping the earlier security settings', { cause: messageOf(error) });
  }
}

/** The listeners stay, so that a second signal cannot cut the clean-up short. */
function whenToStop(log: Log): Promise<number> {
  // Without a listener, it opens Node's debugger.
  process.on('SIGUSR1', () => {});
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve(0));
    process.on('uncaughtException', (error) => {
      log.write('error', 'stopping after an internal fault', { stack: error instanceof Error ? error.stack : error });
      resolve(1);
    });
  });
}
