/** Keeps the kernel's table equal to the wanted routes, by difference, and leaves every other route alone. */
import type { Clock } from '../../../core/clock.ts';
import { messageOf } from '../../../core/errors.ts';
import { Job } from '../job.ts';
import type { Log } from '../log.ts';
import { runIpBatch } from './ip.ts';
import { type KernelRoute, listRoutes, type Path, type RouteMark, routeCommand, type Target } from './route-text.ts';

interface Change {
  readonly verb: 'add' | 'replace' | 'delete';
  readonly target: Target;
  readonly path: Path;
}

export class KernelRoutes {
  readonly #mark: RouteMark;
  readonly #wanted: () => Promise<ReadonlyMap<Target, Path>>;
  readonly #log: Log;
  readonly #job: Job;
  readonly #installed = new Map<Target, Path>();
  /** Where someone else has a route with our metric. `replace` does not look at the protocol, and might hit theirs. */
  readonly #shared = new Set<Target>();
  /** Logged once, and tried again only when the kernel's state may have changed. */
  readonly #refusals = new Map<Target, { readonly path: Path; isHeld: boolean }>();
  #mustRead = true;

  constructor(mark: RouteMark, wanted: () => Promise<ReadonlyMap<Target, Path>>, clock: Clock, log: Log) {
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
  notice(route: KernelRoute, isDeleted: boolean): void {
    if (route.table !== this.#mark.table || route.metric !== this.#mark.metric) return;
    const isInstalled = this.#installed.get(route.target) === route.path;
    if (route.protocol !== this.#mark.protocol || isInstalled === isDeleted) this.recheck();
  }

  /** The routes stay as they are. */
  stop(): Promise<void> {
    return this.#job.stop();
  }

  async #synchronise(): Promise<void> {
    if (this.#mustRead) await this.#read();
    const changes = this.#plan(await this.#wanted());
    for (const { verb, target, path } of changes) {
      if (verb === 'delete') this.#installed.delete(target);
      else this.#installed.set(target, path);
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
      if (route.protocol === protocol) this.#installed.set(route.target, route.path);
      else this.#shared.add(route.target);
    }
  }

  /** New routes come first, so that a packet always finds one. */
  #plan(wanted: ReadonlyMap<Target, Path>): Change[] {
    for (const [target, { path }] of this.#refusals) {
      if (wanted.get(target) !== path) this.#refusals.delete(target);
    }
    const changes: Change[] = [];
    for (const [target, path] of wanted) {
      const old = this.#installed.get(target);
      if (old === path) continue;
      const isHeld = this.#refusals.get(target)?.isHeld;
      const mayReplace = old !== undefined && !isHeld && !this.#shared.has(target);
      if (old !== undefined && !mayReplace) changes.push({ verb: 'delete', target, path: old });
      if (!isHeld) changes.push({ verb: mayReplace ? 'replace' : 'add', target, path });
    }
    for (const [target, path] of this.#installed) {
      if (!wanted.has(target)) changes.push({ verb: 'delete', target, path });
    }
    return changes;
  }

  #record({ verb, target, path }: Change, cause: string | undefined): void {
    if (cause === undefined) this.#log.write('debug', 'route', { change: verb, destination: target, path });
    // A route that cannot be deleted has gone with its interface.
    if (verb === 'delete') return;
    if (cause === undefined) {
      this.#refusals.delete(target);
      return;
    }
    if (!this.#refusals.has(target)) {
      this.#log.write('warn', 'the kernel refused a route', { destination: target, path, cause });
    }
    this.#refusals.set(target, { path, isHeld: true });
  }
}
