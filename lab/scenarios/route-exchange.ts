/**
 * An OSPF domain beside a lab mesh, as its gateways' kernels see it. Its daemons are careless: they tag nothing, so
 * whatever one gateway exports comes back in the tables of all the others.
 */
import type { Extension } from '../../agent/extensions/extension.ts';
import { RouteExchange } from '../../agent/extensions/route-exchange/route-exchange.ts';
import type { ImportRule } from '../../agent/extensions/route-exchange/rules.ts';
import { Address } from '../../core/address.ts';
import { Alarm } from '../../core/clock.ts';
import type { Mesh } from '../mesh.ts';

/** BIRD's routes in the main table. */
export const FROM_OSPF: ImportRule = {
  protocol: 12,
  table: 254,
  prefixes: undefined,
  except: [],
  defaultRoute: true,
  distance: 2,
  metric: 1,
};

const FLOODING_MS = 1000;

/** Up to 65,536 networks, from 100.0.0.0/24 on. */
export function ospfNetworks(count: number): Address[] {
  return Array.from({ length: count }, (_, index) => Address.of(Uint8Array.of(100, index >> 8, index & 0xff, 0), 24));
}

export class OspfDomain {
  /** What truly lies in the domain. It may be changed at any time, and so may `detached`. */
  readonly networks: Set<Address>;
  /** Gateways whose link to the domain is down. */
  readonly detached = new Set<Address>();
  /** Whether the daemons export even what the agent has set apart as another gateway's import. */
  exportsForeign = false;
  readonly #gateways: readonly Address[];

  constructor(gateways: readonly Address[], networks: Iterable<Address>) {
    this.#gateways = gateways;
    this.networks = new Set(networks);
  }

  readonly extensionsFor = (address: Address): Extension[] =>
    this.#gateways.includes(address) ? [new RouteExchange([FROM_OSPF])] : [];

  /** For a mesh that was made with `extensionsFor`. */
  join(mesh: Mesh): void {
    const flooding = new Alarm(mesh.clock, () => {
      this.#flood(mesh);
      flooding.set(mesh.clock.now() + FLOODING_MS);
    });
    flooding.set(mesh.clock.now());
  }

  #flood(mesh: Mesh): void {
    const running = this.#gateways.filter((gateway) => mesh.isRunning(gateway));
    const attached = running.filter((gateway) => !this.detached.has(gateway));
    const exported = new Map(attached.map((gateway) => [gateway, this.#exportedBy(mesh, gateway)]));
    for (const gateway of running) {
      const external = [...exported].flatMap(([other, destinations]) => (other === gateway ? [] : destinations));
      const learned = attached.includes(gateway) ? [...this.networks, ...external] : [];
      const { protocol, table } = FROM_OSPF;
      RouteExchange.of(mesh.router(gateway))?.setTableRoutes(
        learned.map((destination) => ({ destination, protocol, table })),
      );
    }
  }

  #exportedBy(mesh: Mesh, gateway: Address): Address[] {
    const router = mesh.router(gateway);
    const exchange = RouteExchange.of(router);
    const destinations = Object.values(router.stacks).flatMap(({ olsrv2 }) => [...olsrv2.routingSet.routes.keys()]);
    // No daemon passes on a default route unless it is told to.
    return destinations.filter((one) => one.prefixLength > 0 && (this.exportsForeign || !exchange?.isForeign(one)));
  }
}
