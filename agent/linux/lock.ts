/** Locks that are listening Unix sockets, so that the kernel releases them however the process ends. */
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, rmSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../../core/errors.ts';
import type { RouteMark } from './kernel/route-text.ts';
import type { Log } from './log.ts';

export type Unlock = () => void;

/** A folder that cannot be written needs no lock, and must not keep the router down. */
export async function lockStateDir(stateDir: string, log: Log): Promise<Unlock> {
  try {
    // After a first run as root, the service's own user must still get through /var/lib/meshwarden.
    mkdirSync(dirname(stateDir), { recursive: true });
    mkdirSync(stateDir, { recursive: true, mode: 0o700 });
    const folder = openSync(stateDir, 'r');
    // A socket's path may have only 107 octets.
    const server = await listenUnlessHeld(`/proc/self/fd/${folder}/lock`);
    if (!server) throw new InputError(`another agent is using ${stateDir}; stop it, or give this one its own stateDir`);
    return () => server.close(() => closeSync(folder));
  } catch (error) {
    if (error instanceof InputError) throw error;
    log.write('error', 'cannot use the state folder', { stateDir, cause: messageOf(error) });
    return () => {};
  }
}

/** Two agents would delete each other's routes. An abstract socket belongs to the network namespace, as routes do. */
export async function lockRoutes({ table, protocol }: RouteMark): Promise<Unlock> {
  const server = await listen(`\0meshwarden/routes/${table}/${protocol}`);
  if (server) return () => server.close();
  throw new InputError(
    `another agent keeps the routes of protocol ${protocol} in table ${table}; stop it, or set kernel.table or kernel.protocol`,
  );
}

async function listenUnlessHeld(path: string): Promise<Server | undefined> {
  const server = await listen(path);
  if (server || (await answers(path))) return server;
  rmSync(path, { force: true });
  return listen(path);
}

async function listen(path: string): Promise<Server | undefined> {
  const server = createServer((caller) => caller.destroy());
  try {
    await once(server.listen(path), 'listening');
    return server.on('error', () => {});
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    throw error;
  }
}

async function answers(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EAGAIN';
  } finally {
    socket.destroy();
  }
}
