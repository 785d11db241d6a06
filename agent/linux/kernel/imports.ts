/** Tells the route exchange what the kernel's tables hold, whenever that changes. */
import type { Clock } from '../../../core/clock.ts';
import { messageOf } from '../../../core/errors.ts';
import type { RouteExchange } from '../../extensions/route-exchange/route-exchange.ts';
import { MOST_IMPORTS } from '../../extensions/route-exchange/rules.ts';
import { Job } from '../job.ts';
import type { Log } from '../log.ts';
import { type KernelRoute, listAllRoutes } from './route-text.ts';

/** A daemon writes its routes one by one. The longer a reading takes, the longer the next one waits. */
const GATHER_MS = 100;
const ROUTES_PER_MS_OF_WAIT = 10;

export class KernelImports {
  readonly #exchange: RouteExchange;
  readonly #log: Log;
  readonly #job: Job;
  #waitMs = 0;

  constructor(exchange: RouteExchange, clock: Clock, log: Log) {
    this.#exchange = exchange;
    this.#log = log;
    this.#job = new Job(
      clock,
      () => this.#read(),
      (error) => log.remind('error', 'cannot read the routes to import; trying again', { cause: messageOf(error) }),
    );
  }

  /** For when links or addresses have changed, which removes IPv4 routes with no announcement. */
  recheck(): void {
    this.#job.request(this.#waitMs);
  }

  /** A route of another protocol may have replaced one that was imported, which the kernel does not announce either. */
  notice({ table, protocol, destination }: KernelRoute): void {
    const isChosen = this.#exchange.rules.some((rule) => rule.table === table && rule.protocol === protocol);
    if (isChosen || this.#exchange.hasImported(destination)) this.recheck();
  }

  stop(): Promise<void> {
    return this.#job.stop();
  }

  async #read(): Promise<void> {
    const exchange = this.#exchange;
    const protocols = new Set(exchange.rules.map(({ protocol }) => protocol));
    const routes = (await Promise.all([...protocols].map((one) => listAllRoutes('protocol', one)))).flat();
    const wasFull = exchange.counts.overLimit > 0;
    this.#waitMs = GATHER_MS + routes.length / ROUTES_PER_MS_OF_WAIT;
    exchange.setTableRoutes(routes.filter(({ from, delivers }) => delivers && !from));
    const { overLimit } = exchange.counts;
    if (overLimit === 0 || wasFull) return;
    const fix =
      'narrow routeExchange.import with prefixes, or announce one prefix that covers them in attachedNetworks ' +
      'and, against loops, run ip route add unreachable PREFIX';
    this.#log.write('warn', 'too many routes to import', { limit: MOST_IMPORTS, leftOut: overLimit, fix });
  }
}
