import type { AddressInfo } from 'node:net';
import { Address } from '../../core/address.ts';
import { type Endpoint, formatEndpoint } from '../../core/datagram.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import type { App } from './services.ts';

/** Twice the live streams. Each takes a file descriptor, and the database must still get its own. */
const MOST_CONNECTIONS = 2000;

/** Returns the URL. */
export async function listen(app: App, local: Endpoint): Promise<string> {
  app.server.maxConnections = MOST_CONNECTIONS;
  try {
    await app.listen({ host: `${local.address}`, port: local.port });
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = taken ? 'another program is using it; choose another port' : messageOf(error);
    throw new InputError(`cannot listen on ${formatEndpoint(local)}: ${cause}`);
  }
  const isWildcard = !local.address.octets.some(Boolean);
  const address = isWildcard ? Address.parse(local.address.family === 'ipv6' ? '::1' : '127.0.0.1') : local.address;
  return `${'setSecureContext' in app.server ? 'https' : 'http'}://${formatEndpoint({ address, port: (app.server.address() as AddressInfo).port })}`;
}
