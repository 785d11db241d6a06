import type { Server } from 'node:https';
import { createSecureContext } from 'node:tls';
import { Alarm } from '../../core/clock.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import { readTextFile } from '../../core/text.ts';
import type { Context } from '../context.ts';
import type { App } from './services.ts';
import type { HttpSettings } from './settings.ts';

const RELOAD_INTERVAL_MS = 3_600_000;

type Paths = NonNullable<HttpSettings['tls']>;

export function readCertificate(paths: Paths): { cert: string; key: string } {
  const pair = { cert: readTextFile(paths.cert), key: readTextFile(paths.key) };
  try {
    createSecureContext(pair);
  } catch (error) {
    throw new InputError(`${paths.cert} and ${paths.key} are not a PEM certificate and its key: ${messageOf(error)}`);
  }
  return pair;
}

/** Certificates last weeks and the NMS runs for years, so the files are read again every hour. */
export function followRenewals(app: App, paths: Paths, { clock, logger }: Context): void {
  const alarm = new Alarm(clock, () => {
    alarm.set(clock.now() + RELOAD_INTERVAL_MS);
    try {
      (app.server as Server).setSecureContext(readCertificate(paths));
    } catch (error) {
      logger.error(`keeping the old certificate: ${messageOf(error)}`);
    }
  });
  app.addHook('onListen', async () => alarm.set(clock.now() + RELOAD_INTERVAL_MS));
  app.addHook('onClose', async () => alarm.cancel());
}
