/**
 * The scenario of Yi and Clausen's §IV: routers at random in a square, and gateways on its edge that each forward the
 * packets of an equal share of them, and drop the rest.
 */
import type { Extension } from '../../agent/extensions/extension.ts';
import { SourceSpecific } from '../../agent/extensions/source-specific/source-specific.ts';
import { Address } from '../../core/address.ts';
import { after } from '../../core/clock.ts';
import { InputError } from '../../core/errors.ts';
import { type Random, seededRandom } from '../../core/random.ts';
import type { Mesh } from '../mesh.ts';
import { components } from '../topology/graph.ts';
import type { Topology, TopologyLink } from '../topology/topology.ts';

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface FilteringScenario {
  readonly topology: Topology;
  /** By its address, the sources that each gateway accepts. */
  readonly gateways: ReadonlyMap<Address, Address>;
  extensionsFor(address: Address): Extension[];
}

export interface Delivery {
  sent: number;
  /** They left through a gateway that accepts their source. */
  delivered: number;
  /** They reached a gateway that does not. */
  filtered: number;
}

const ROUTERS = 50;
const SIDE_M = 1000;
const RANGE_M = 250;
const SEND_INTERVAL_MS = 5000;
/** Each gateway is the router nearest to one of these. */
const UPLINKS: readonly Point[] = [
  { x: 0, y: 0 },
  { x: SIDE_M, y: SIDE_M },
  { x: 0, y: SIDE_M },
  { x: SIDE_M, y: 0 },
  { x: SIDE_M / 2, y: 0 },
];
const EVERYWHERE = Address.parse('::/0');
const OUTSIDE = { address: Address.parse('2001:db8::1'), port: 9 };

/** A seed gives the same roofs for any number of gateways. Without `bySource`, they announce plain default routes. */
export function filteringGateways(count: number, bySource: boolean, seed = 1): FilteringScenario {
  if (!Number.isInteger(count) || count < 1 || count > UPLINKS.length) {
    throw new InputError(`the number of gateways must be a whole number from 1 to ${UPLINKS.length}, not ${count}`);
  }
  const random = seededRandom(seed, 'filtering gateways');
  const prefixOf = (index: number): string => `fd00:${(index % count) + 1}::`;
  const nodes = Array.from({ length: ROUTERS }, (_, index) => ({
    id: `${index}`,
    name: index < count ? `gateway-${index + 1}` : `roof-${index + 1}`,
    address: Address.parse(`${prefixOf(index)}${index + 1}`),
    attachedNetworks: index < count && !bySource ? [EVERYWHERE] : [],
  }));
  let links: TopologyLink[] = [];
  while (components({ nodes, links }).length > 1) links = linksAmong(scatter(random));
  const gateways = new Map(
    nodes.slice(0, count).map(({ address }, index) => [address, Address.parse(`${prefixOf(index)}/48`)]),
  );
  const extensionsFor = (address: Address): Extension[] => {
    const source = gateways.get(address);
    return bySource ? [new SourceSpecific(source && [{ network: EVERYWHERE, source, distance: 1, metric: 1 }])] : [];
  };
  return { topology: { label: `Filtering gateways (seed ${seed})`, nodes, links }, gateways, extensionsFor };
}

/** Every router sends a datagram to the outside now, and then every 5 s. The counts go on rising. */
export function sendOutward(mesh: Mesh, { gateways }: FilteringScenario, rounds: number): Readonly<Delivery> {
  const delivery = { sent: 0, delivered: 0, filtered: 0 };
  mesh.network.unrouted.on((router, { from, to }) => {
    const accepted = to.address === OUTSIDE.address ? gateways.get(router) : undefined;
    if (accepted) delivery[accepted.contains(from.address) ? 'delivered' : 'filtered']++;
  });
  const sockets = mesh.addresses.map((address) => mesh.bind(address, OUTSIDE.port));
  const send = (left: number): void => {
    for (const socket of sockets) socket.send(new Uint8Array(64), OUTSIDE);
    delivery.sent += sockets.length;
    if (left > 1) after(mesh.clock, SEND_INTERVAL_MS, () => send(left - 1));
  };
  send(rounds);
  return delivery;
}

/** The gateways come first. The others follow from west to east, so that each gateway's share is spread evenly. */
function scatter(random: Random): Point[] {
  const rest = Array.from({ length: ROUTERS }, () => ({ x: SIDE_M * random(), y: SIDE_M * random() }));
  const gateways = UPLINKS.flatMap((uplink) =>
    rest.sort((a, b) => distance(a, uplink) - distance(b, uplink)).splice(0, 1),
  );
  return [...gateways, ...rest.sort((a, b) => a.x - b.x)];
}

function linksAmong(roofs: readonly Point[]): TopologyLink[] {
  return roofs.flatMap((roof, a) =>
    roofs.flatMap((other, b) =>
      a < b && distance(roof, other) <= RANGE_M ? { a: `${a}`, b: `${b}`, lossAToB: 0, lossBToA: 0 } : [],
    ),
  );
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
