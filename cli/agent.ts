import { configForInterfaces, type DaemonConfig, readDaemonConfig } from '../agent/linux/config/config.ts';
import { Daemon } from '../agent/linux/daemon.ts';
import { Log } from '../agent/linux/log.ts';
import { systemClock } from '../core/clock.ts';
import { InputError } from '../core/errors.ts';

export async function runAgent(configPath: string | undefined, interfaces: readonly string[]): Promise<void> {
  const config = chooseConfig(configPath, interfaces);
  if (process.platform !== 'linux') throw new InputError('the agent runs on Linux only; try meshwarden demo');
  const log = new Log(config.logLevel, systemClock);
  const daemon = new Daemon(config, log);
  const exitCode = whenToStop(log);
  try {
    await daemon.start();
    process.exitCode = await exitCode;
  } finally {
    await daemon.stop();
  }
  log.write('info', 'stopped');
  log.close();
  // After a fault, a timer of the router may be left.
  process.exit();
}

function chooseConfig(path: string | undefined, interfaces: readonly string[]): DaemonConfig {
  if ((path === undefined) === (interfaces.length === 0)) {
    throw new InputError('give either --config FILE or the mesh interfaces, as in: meshwarden agent wlan0');
  }
  return path === undefined ? configForInterfaces(interfaces) : readDaemonConfig(path);
}

/** The listeners stay, so that a second signal cannot cut the clean-up short. */
function whenToStop(log: Log): Promise<number> {
  // A dropped SSH session must not take the router down, nor SIGUSR1 open Node's debugger.
  for (const signal of ['SIGHUP', 'SIGUSR1', 'SIGUSR2']) {
    process.on(signal, () =>
      log.write('info', 'ignored a signal; restart the agent to read its file again', { signal }),
    );
  }
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve(0));
    process.on('uncaughtException', (error) => {
      log.write('error', 'stopping after an internal fault', { stack: error instanceof Error ? error.stack : error });
      resolve(1);
    });
  });
}
