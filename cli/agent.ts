import { keepSmall } from '../agent/linux/footprint.ts';
import { InputError } from '../core/errors.ts';

export async function runAgent(configPath: string | undefined, interfaces: readonly string[]): Promise<void> {
  if ((configPath === undefined) === (interfaces.length === 0)) {
    throw new InputError('give either --config FILE or the mesh interfaces, as in: meshwarden agent wlan0');
  }
  if (process.platform !== 'linux') throw new InputError('the agent runs on Linux only; try meshwarden demo');
  keepSmall();
  const { configForInterfaces, readDaemonConfig } = await import('../agent/linux/config/config.ts');
  const { runDaemon } = await import('../agent/linux/run.ts');
  const status = await runDaemon(() =>
    configPath === undefined ? configForInterfaces(interfaces) : readDaemonConfig(configPath),
  );
  // After an internal fault, a timer of the router may be left.
  process.exit(status);
}
