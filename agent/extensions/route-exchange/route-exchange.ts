/**
 * The exchange of routes with OSPF (Nguyen and Lamont, "Interconnecting OLSRv2 and OSPF"), by way of the kernel's tables.
 * Chosen routes are announced as attached networks, and marked so that no other gateway exports them again.
 */
import { type Address, FAMILIES, type Family } from '../../../core/address.ts';
import { Signal } from '../../../core/signal.ts';
import type { Router } from '../../router.ts';
import type { Extension, ExtensionHost } from '../extension.ts';
import { Announcer } from './announcer.ts';
import { applyRules, type ImportRule, type TableRoute } from './rules.ts';

export interface ImportedRoute extends TableRoute {
  readonly isAnnounced: boolean;
}

export interface ExchangeCounts {
  readonly announced: number;
  readonly withheld: number;
  readonly overLimit: number;
  readonly foreign: number;
}

/** It gives way to what other extensions put into TCs, so it comes after them in a router's list. */
export class RouteExchange implements Extension {
  readonly rules: readonly ImportRule[];
  /** `isForeign` has another answer for some destination. */
  readonly foreignChanged = new Signal();
  readonly #announcers = new Map<Family | 'other', Announcer>();

  constructor(rules: readonly ImportRule[] = []) {
    this.rules = rules;
  }

  static of(router: Router): RouteExchange | undefined {
    return router.extensions.find((extension) => extension instanceof RouteExchange);
  }

  get counts(): ExchangeCounts {
    const sum = (count: (announcer: Announcer) => number): number =>
      [...this.#announcers.values()].reduce((total, announcer) => total + count(announcer), 0);
    return {
      announced: sum(({ announced }) => announced.size),
      withheld: sum(({ imported, announced }) => imported.size - announced.size),
      overLimit: sum(({ overLimit }) => overLimit),
      foreign: sum(({ foreign }) => foreign.destinations.size),
    };
  }

  /** It rises whenever `imports` may have changed. */
  get version(): number {
    return [...this.#announcers.values()].reduce((sum, { version }) => sum + version, 0);
  }

  get imports(): ImportedRoute[] {
    return [...this.#announcers.values()].flatMap(({ imported, announced }) =>
      [...imported].map(([destination, { protocol, table }]) => {
        return { destination, protocol, table, isAnnounced: announced.has(destination) };
      }),
    );
  }

  start({ router, clock }: ExtensionHost): void {
    for (const family of FAMILIES) {
      const announcer = new Announcer(router.stacks[family], clock);
      this.#announcers.set(family, announcer);
      router.stacks[family].olsrv2.extensions.push(announcer);
    }
    router.olsrv2Events.topology.on((tuple, change) => {
      if (change === 'removed') this.#announcers.get(tuple.to.family)?.foreign.forget(tuple);
    });
    router.olsrv2Events.routesRecalculated.on((family) => {
      const announcer = this.#announcers.get(family);
      if (announcer?.foreign.update()) this.foreignChanged.emit();
      announcer?.reconsiderSoon();
    });
  }

  stop(): void {
    for (const announcer of this.#announcers.values()) announcer.stop();
  }

  /** Takes all the routes that the rules might choose, in place of the earlier ones. */
  setTableRoutes(routes: readonly TableRoute[]): void {
    for (const [family, announcer] of this.#announcers) {
      const own = routes.filter(({ destination }) => destination.family === family);
      announcer.setImports(applyRules(this.rules, own));
    }
  }

  hasImported(destination: Address): boolean {
    return this.#announcers.get(destination.family)?.imported.has(destination) ?? false;
  }

  /** Whether the route to `destination` leads to what another gateway has imported, and so must not be exported. */
  isForeign(destination: Address): boolean {
    return this.#announcers.get(destination.family)?.foreign.destinations.has(destination) ?? false;
  }
}
