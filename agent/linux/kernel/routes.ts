/** Keeps the kernel's table equal to the wanted routes, by difference, and leaves every other route alone. */
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import { messageOf } from '../../../core/errors.ts';
import { Job } from '../job.ts';
import type { Log } from '../log.ts';
import { runIpBatch } from './ip.ts';
import { listRoutes, type Path, parseRoute, type RouteMark, routeCommand } from './route-text.ts';

interface Change {
  readonly verb: 'add' | 'replace' | 'delete';
  readonly destination: Address;
  readonly path: Path;
}

export class KernelRoutes {
  readonly #mark: RouteMark;
  readonly #wanted: () => ReadonlyMap<Address, Path>;
  readonly #log: Log;
  readonly #job: Job;
  readonly #installed = new Map<Address, Path>();
  /** Where someone else has a route with our metric. `replace` does not look at the protocol, and might hit theirs. */
  readonly #shared = new Set<Address>();
  /** Logged once, and tried again only when the kernel's state may have changed. */
  readonly #refusals = new Map<Address, { readonly path: Path; isHeld: boolean }>();
  #mustRead = true;

  constructor(mark: RouteMark, wanted: () => ReadonlyMap<Address, Path>, clock: Clock, log: Log) {
    const onError = (error: unknown): void => {
      this.#mustRead = true;
      log.remind('error', 'cannot update the routes; trying again', { cause: messageOf(error) });
    };
    this.#mark = mark;
    this.#wanted = wanted;
    this.#log = log;
    this.#job = new Job(clock, () => this.#synchronise(), onError);
  }

  /** The wanted routes have changed. */
  update(): void {
    this.#job.request();
  }

  /** For when links or addresses have changed, which removes IPv4 routes with no announcement. */
  recheck(): void {
    for (const refusal of this.#refusals.values()) refusal.isHeld = false;
    this.#mustRead = true;
    this.#job.request();
  }

  /** Takes the kernel's announcement of a route, which is mostly the echo of our own change. */
  notice(line: string, isDeleted: boolean): void {
    const route = parseRoute(line);
    if (route?.table !== this.#mark.table || route.metric !== this.#mark.metric) return;
    const isInstalled = this.#installed.get(route.destination) === route.path;
    if (route.protocol !== this.#mark.protocol || isInstalled === isDeleted) this.recheck();
  }

  /** The routes stay as they are. */
  stop(): Promise<void> {
    return this.#job.stop();
  }

  async #synchronise(): Promise<void> {
    if (this.#mustRead) await this.#read();
    const changes = this.#plan(this.#wanted());
    for (const { verb, destination, path } of changes) {
      if (verb === 'delete') this.#installed.delete(destination);
      else this.#installed.set(destination, path);
    }
    const causes = await runIpBatch(changes.map((change) => routeCommand(change.verb, { ...this.#mark, ...change })));
    changes.forEach((change, position) => {
      this.#record(change, causes.get(position));
    });
    if (causes.size === 0) return;
    this.#mustRead = true;
    // A route whose replacement was refused leads the wrong way, and goes in the next run.
    if ([...causes.keys()].some((position) => changes[position]?.verb === 'replace')) this.#job.request();
  }

  async #read(): Promise<void> {
    this.#mustRead = false;
    const { table, protocol, metric } = this.#mark;
    const routes = await listRoutes(table, 'metric', metric);
    this.#installed.clear();
    this.#shared.clear();
    for (const route of routes) {
      if (route.protocol === protocol) this.#installed.set(route.destination, route.path);
      else this.#shared.add(route.destination);
    }
  }

  /** New routes come first, so that a packet always finds one. */
  #plan(wanted: ReadonlyMap<Address, Path>): Change[] {
    for (const [destination, { path }] of this.#refusals) {
      if (wanted.get(destination) !== path) this.#refusals.delete(destination);
    }
    const changes: Change[] = [];
    for (const [destination, path] of wanted) {
      const old = this.#installed.get(destination);
      if (old === path) continue;
      const isHeld = this.#refusals.get(destination)?.isHeld;
      const mayReplace = old !== undefined && !isHeld && !this.#shared.has(destination);
      if (old !== undefined && !mayReplace) changes.push({ verb: 'delete', destination, path: old });
      if (!isHeld) changes.push({ verb: mayReplace ? 'replace' : 'add', destination, path });
    }
    for (const [destination, path] of this.#installed) {
      if (!wanted.has(destination)) changes.push({ verb: 'delete', destination, path });
    }
    return changes;
  }

  #record({ verb, destination, path }: Change, cause: string | undefined): void {
    if (cause === undefined) this.#log.write('debug', 'route', { change: verb, destination, path });
    // A route that cannot be deleted has gone with its interface.
    if (verb === 'delete') return;
    if (cause === undefined) {
      this.#refusals.delete(destination);
      return;
    }
    if (!this.#refusals.has(destination)) {
      this.#log.write('warn', 'the kernel refused a route', { destination, path, cause });
    }
    this.#refusals.set(destination, { path, isHeld: true });
  }
}
