/** The kernel routes that make Linux forward as the router would. */
import { Address } from '../../../core/address.ts';
import { RouteExchange } from '../../extensions/route-exchange/route-exchange.ts';
import { SourceSpecific } from '../../extensions/source-specific/source-specific.ts';
import type { Route } from '../../olsrv2/tuples.ts';
import type { Router } from '../../router.ts';
import { type Path, pathOf, type Target, targetOf } from './route-text.ts';

export interface WantedRoute {
  readonly target: Target;
  readonly path: Path;
  /** Whether another routing daemon may pass it on: it is the mesh's own, and serves every source. */
  readonly isExportable: boolean;
}

export interface Surroundings {
  /** The originator addresses that the machine has. Packets start from them, since every router has a route there. */
  readonly ownAddresses: readonly Address[];
  /** Whether someone else has a plain route to exactly this destination. */
  isTaken(destination: Address): boolean;
}

const HALVES = ['::/1', '8000::/1'].map(Address.parse);

export function wantedRoutes(router: Router, { ownAddresses, isTaken }: Surroundings): WantedRoute[] {
  const exchange = RouteExchange.of(router);
  const path = ({ destination, nextHop, iface }: Route, hasSource = true): Path => {
    const own = hasSource ? ownAddresses.find(({ family }) => family === destination.family) : undefined;
    return pathOf(iface.name, nextHop === destination ? undefined : nextHop, own);
  };
  const wanted: WantedRoute[] = [];
  for (const { olsrv2 } of Object.values(router.stacks)) {
    for (const [destination, route] of olsrv2.routingSet.routes) {
      wanted.push({
        target: targetOf(destination),
        path: path(route),
        isExportable: !exchange?.isForeign(destination),
      });
    }
  }
  for (const [destination, bySource] of routesBySource(router)) {
    // In Linux, a `from` route hides every plain route to the same destination, unless that is the default.
    const hidesPlain = destination.prefixLength > 0;
    if (hidesPlain && isTaken(destination)) continue;
    const plain = hidesPlain ? router.stacks.ipv6.olsrv2.routingSet.routes.get(destination) : undefined;
    const paths = new Map<Address, Path | undefined>(plain ? HALVES.map((half) => [half, path(plain)]) : []);
    for (const [source, route] of bySource) paths.set(source, route && path(route, false));
    for (const [source, one] of withHoles(paths)) {
      wanted.push({ target: targetOf(destination, source), path: one, isExportable: false });
    }
  }
  return wanted;
}

/** The destinations for which `wantedRoutes` asks `isTaken`. */
export function hidingDestinations(router: Router): Address[] {
  return [...routesBySource(router).keys()].filter(({ prefixLength }) => prefixLength > 0);
}

/** By destination and source. Where this router is the gateway, there is no route. */
function routesBySource(router: Router): Map<Address, Map<Address, Route | undefined>> {
  const routes = new Map<Address, Map<Address, Route | undefined>>();
  for (const { network, source, state, route } of SourceSpecific.of(router)?.choices ?? []) {
    if (state === 'routed' || state === 'local')
      routes.set(network, (routes.get(network) ?? new Map()).set(source, route));
  }
  return routes;
}

/**
 * A gateway's own sources have to reach its uplink's route, which may be a plain one. So a route for a wider range of
 * sources is cut into the pieces around them. Otherwise it would send them back into the mesh.
 */
function withHoles(paths: ReadonlyMap<Address, Path | undefined>): Map<Address, Path> {
  const holes = [...paths.keys()].filter((source) => paths.get(source) === undefined);
  const pieces = new Map<Address, Path>();
  const place = (source: Address, path: Path): void => {
    if (!holes.some((hole) => source.contains(hole))) pieces.set(source, path);
    else for (const half of halvesOf(source)) if (!paths.has(half)) place(half, path);
  };
  for (const [source, path] of paths) if (path !== undefined) place(source, path);
  return pieces;
}

function halvesOf({ octets, prefixLength }: Address): Address[] {
  const upper = octets.map((octet, index) =>
    index === prefixLength >> 3 ? octet | (0x80 >> (prefixLength & 7)) : octet,
  );
  return [Address.of(octets, prefixLength + 1), Address.of(upper, prefixLength + 1)];
}
