/** All that the agent changes in the kernel: its routes and some sysctls. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import { messageOf } from '../../../core/errors.ts';
import { RouteExchange } from '../../extensions/route-exchange/route-exchange.ts';
import { SourceSpecific } from '../../extensions/source-specific/source-specific.ts';
import type { Router } from '../../router.ts';
import type { DaemonConfig } from '../config/config.ts';
import type { Log } from '../log.ts';
import type { Device } from './devices.ts';
import { KernelImports } from './imports.ts';
import { clearRoutes, type Path, parseRoute, type RouteMark, type Target } from './route-text.ts';
import { KernelRoutes } from './routes.ts';
import { findSourceRouteFault, OthersRoutes } from './source-routes.ts';
import { Sysctls } from './sysctls.ts';
import { UndoFile } from './undo.ts';
import { hidingDestinations, wantedRoutes } from './wanted.ts';

const CLEAR_ATTEMPTS = 3;
const CLEAR_RETRY_MS = 200;

export class Kernel {
  readonly #config: DaemonConfig;
  /** None on a router that only watches. */
  readonly #mark: RouteMark | undefined;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #undoFile: UndoFile;
  readonly #sysctls: Sysctls;
  /** Those under which the kernel may have routes of this run, or of an earlier one. */
  #marksToClear: readonly RouteMark[] = [];
  /** One for each metric in use. */
  #routes: readonly KernelRoutes[] = [];
  #others: OthersRoutes | undefined;
  #imports: KernelImports | undefined;
  #ownAddresses: readonly Address[] = [];

  constructor(config: DaemonConfig, stateDir: string, clock: Clock, log: Log) {
    const mark = config.watchOnly ? undefined : config.kernel;
    this.#config = config;
    this.#mark = mark;
    this.#clock = clock;
    this.#log = log;
    this.#undoFile = new UndoFile(stateDir, log);
    this.#sysctls = new Sysctls((sysctls) => this.#undoFile.write({ routes: this.#marksToClear, sysctls }), log);
  }

  /** Undoes what a crash has left, even under settings that have changed since. */
  async start(): Promise<void> {
    const { routes, sysctls } = this.#undoFile.read();
    const own = this.#mark ? [this.#mark] : [];
    const isOwn = (mark: RouteMark): boolean => mark.table === own[0]?.table && mark.protocol === own[0].protocol;
    const former = await this.#clearAll(routes.filter((mark) => !isOwn(mark)));
    const { count } = await this.#clearAll(own);
    const left = this.#sysctls.restore(sysctls);
    const undone = { routes: former.count + count, sysctls: sysctls.length - left.length };
    if (undone.routes + undone.sysctls > 0) this.#log.write('info', 'undid what an earlier run left', undone);
    this.#marksToClear = [...former.left, ...own];
    this.#undoFile.write({ routes: this.#marksToClear, sysctls: left });
  }

  /** If it cannot, the router must not say that it does: others would send it packets that it would send back. */
  async canRouteBySource(): Promise<boolean> {
    const cause = this.#mark && (await findSourceRouteFault(this.#mark));
    const fix = 'use a kernel with IPv6 and CONFIG_IPV6_SUBTREES';
    if (cause !== undefined) this.#log.write('error', 'going on without source-specific routing', { cause, fix });
    return cause === undefined;
  }

  /** From now until `freeze`, the kernel has the router's routes, and the router those that it imports. */
  attach(router: Router): void {
    const [mark, clock, log] = [this.#mark, this.#clock, this.#log];
    if (!mark) return;
    const exchange = RouteExchange.of(router);
    const others = new OthersRoutes(mark);
    const keep = (metric: number, isExportable?: boolean): KernelRoutes =>
      new KernelRoutes({ ...mark, metric }, () => this.#wanted(router, others, isExportable), clock, log);
    // The other daemon tells by the metric which routes it may export.
    this.#routes = exchange ? [keep(mark.metric, true), keep(mark.metric + 1, false)] : [keep(mark.metric)];
    this.#others = others;
    this.#imports = exchange?.rules.length ? new KernelImports(exchange, clock, log) : undefined;
    for (const signal of [router.olsrv2Events.route, exchange?.foreignChanged, SourceSpecific.of(router)?.changed]) {
      signal?.on(() => this.#update());
    }
  }

  /** Takes the kernel's announcement of a route, as `ip route` prints it. */
  notice(line: string, isDeleted: boolean): void {
    const route = parseRoute(line);
    if (!route) return;
    for (const routes of this.#routes) routes.notice(route, isDeleted);
    this.#imports?.notice(route);
    if (this.#others?.includes(route) && this.#others.forget()) this.#update();
  }

  /** For when the router's configuration or the machine's interfaces have changed. */
  follow(router: Router, devices: readonly Device[]): void {
    const { interfaces, originators } = router.config;
    this.#ownAddresses = originators.filter((one) => devices.some(({ addresses }) => addresses.includes(one)));
    this.#others?.forget();
    for (const part of [...this.#routes, this.#imports]) part?.recheck();
    if (!this.#config.kernel.sysctls) return;
    this.#sysctls.apply({
      devices: devices.filter(({ isLoopback }) => !isLoopback).map(({ name }) => name),
      meshDevices: interfaces.filter(({ manet }) => manet).map(({ name }) => name),
      families: originators.flatMap(({ family }) => (family === 'other' ? [] : family)),
      forwards: !this.#config.watchOnly,
      hearsOwnAddresses: this.#config.duplicateAddresses !== undefined,
      importsRoutes: this.#imports !== undefined,
    });
  }

  /** The routes stay as they are. */
  async freeze(): Promise<void> {
    await Promise.all([...this.#routes, this.#imports].map((part) => part?.stop()));
  }

  async restore(): Promise<void> {
    await this.freeze();
    const { left } = await this.#clearAll(this.#marksToClear);
    this.#undoFile.write({ routes: left, sysctls: this.#sysctls.restore() });
  }

  #update(): void {
    for (const routes of this.#routes) routes.update();
  }

  /** All of them, unless `isExportable` is given. */
  async #wanted(router: Router, others: OthersRoutes, isExportable: boolean | undefined): Promise<Map<Target, Path>> {
    const taken = hidingDestinations(router).length > 0 ? await others.destinations() : undefined;
    const isTaken = (destination: Address): boolean => taken?.has(destination) ?? false;
    const wanted = wantedRoutes(router, { ownAddresses: this.#ownAddresses, isTaken });
    const own = wanted.filter((route) => route.isExportable === (isExportable ?? route.isExportable));
    return new Map(own.map(({ target, path }) => [target, path]));
  }

  /** How many routes went, and the marks whose routes would not. */
  async #clearAll(marks: readonly RouteMark[]): Promise<{ count: number; left: RouteMark[] }> {
    const outcome = { count: 0, left: [] as RouteMark[] };
    for (const mark of marks) {
      const count = await this.#clear(mark);
      if (count === undefined) outcome.left.push(mark);
      else outcome.count += count;
    }
    return outcome;
  }

  async #clear(mark: RouteMark): Promise<number | undefined> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await clearRoutes(mark);
      } catch (error) {
        if (attempt < CLEAR_ATTEMPTS) await sleep(CLEAR_RETRY_MS);
        else {
          const fix = `ip route flush table ${mark.table} protocol ${mark.protocol}, and the same with ip -6`;
          this.#log.write('error', 'cannot remove the routes', { cause: messageOf(error), fix });
          return undefined;
        }
      }
    }
  }
}
