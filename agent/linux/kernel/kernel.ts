/** All that the agent changes in the kernel: its routes and some sysctls. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import { messageOf } from '../../../core/errors.ts';
import type { Router } from '../../router.ts';
import type { DaemonConfig } from '../config/config.ts';
import type { Log } from '../log.ts';
import type { Device } from './devices.ts';
import { clearRoutes, type Path, pathOf, type RouteMark } from './route-text.ts';
import { KernelRoutes } from './routes.ts';
import { Sysctls } from './sysctls.ts';
import { UndoFile } from './undo.ts';

const CLEAR_ATTEMPTS = 3;
const CLEAR_RETRY_MS = 200;

export class Kernel {
  /** None on a router that only watches. */
  readonly routes: KernelRoutes | undefined;
  readonly #config: DaemonConfig;
  readonly #mark: RouteMark | undefined;
  readonly #log: Log;
  readonly #undoFile: UndoFile;
  readonly #sysctls: Sysctls;
  #wanted = (): Map<Address, Path> => new Map();

  constructor(config: DaemonConfig, stateDir: string, clock: Clock, log: Log) {
    const mark = config.watchOnly ? undefined : config.kernel;
    this.#config = config;
    this.#mark = mark;
    this.#log = log;
    this.#undoFile = new UndoFile(stateDir, log);
    this.#sysctls = new Sysctls([], (sysctls) => this.#undoFile.write({ routes: mark, sysctls }), log);
    this.routes = mark && new KernelRoutes(mark, () => this.#wanted(), clock, log);
  }

  /** Undoes what a crash has left, even under settings that have changed since. */
  async start(): Promise<void> {
    const { routes, sysctls } = this.#undoFile.read();
    const count = (await this.#clear(routes)) + (await this.#clear(this.#mark));
    new Sysctls(sysctls, () => {}, this.#log).restore();
    if (count + sysctls.length > 0) {
      this.#log.write('info', 'undid what an earlier run left', { routes: count, sysctls: sysctls.length });
    }
    this.#undoFile.write({ routes: this.#mark, sysctls: [] });
  }

  /** For when the router's configuration or the machine's interfaces have changed. */
  follow(router: Router, devices: readonly Device[]): void {
    const { interfaces, originators } = router.config;
    const sources = originators.filter((one) => devices.some(({ addresses }) => addresses.includes(one)));
    this.#wanted = () => wantedRoutes(router, sources);
    this.routes?.recheck();
    if (!this.#config.kernel.sysctls) return;
    this.#sysctls.apply({
      devices: devices.filter(({ isLoopback }) => !isLoopback).map(({ name }) => name),
      meshDevices: interfaces.filter(({ manet }) => manet).map(({ name }) => name),
      families: originators.flatMap(({ family }) => (family === 'other' ? [] : family)),
      forwards: !this.#config.watchOnly,
      hearsOwnAddresses: this.#config.duplicateAddresses !== undefined,
    });
  }

  async restore(): Promise<void> {
    await this.routes?.stop();
    await this.#clear(this.#mark);
    this.#sysctls.restore();
    this.#undoFile.remove();
  }

  async #clear(mark: RouteMark | undefined): Promise<number> {
    for (let attempt = 1; mark; attempt++) {
      try {
        return await clearRoutes(mark);
      } catch (error) {
        if (attempt < CLEAR_ATTEMPTS) await sleep(CLEAR_RETRY_MS);
        else {
          const fix = `ip route flush table ${mark.table} protocol ${mark.protocol}, and the same with ip -6`;
          this.#log.write('error', 'cannot remove the routes', { cause: messageOf(error), fix });
          break;
        }
      }
    }
    return 0;
  }
}

/** Packets start from the originator address, which every router in the mesh has a route to. */
function wantedRoutes(router: Router, sources: readonly Address[]): Map<Address, Path> {
  const wanted = new Map<Address, Path>();
  for (const { nhdp, olsrv2 } of Object.values(router.stacks)) {
    const source = sources.find(({ family }) => family === nhdp.family);
    for (const { destination, nextHop, iface } of olsrv2.routingSet.routes.values()) {
      wanted.set(destination, pathOf(iface.name, nextHop === destination ? undefined : nextHop, source));
    }
  }
  return wanted;
}
