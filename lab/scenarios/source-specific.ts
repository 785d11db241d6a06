/**
 * The scenario of Yi and Clausen's §IV: routers at random in a square, and gateways on its edge that each forward the
 * packets of an equal share of them, and drop the rest.
 */
import type { Extension } from '../../agent/extensions/extension.ts';
import { SourceSpecific } from '../../agent/extensions/source-specific/source-specific.ts';
import type { SourceNetwork } from '../../agent/extensions/source-specific/tlvs.ts';
import { Address } from '../../core/address.ts';
import { after } from '../../core/clock.ts';
import { InputError } from '../../core/errors.ts';
import { type Random, seededRandom } from '../../core/random.ts';
import type { Mesh } from '../mesh.ts';
import { nthAddress } from '../topology/addresses.ts';
import { components } from '../topology/graph.ts';
import type { Topology, TopologyLink } from '../topology/topology.ts';

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface FilteringScenario {
  readonly topology: Topology;
  /** The first accepts sources in fd00:1::/48, the second in fd00:2::/48, and so on. */
  readonly gateways: readonly Address[];
  extensionsFor(address: Address): Extension[];
  /** For a running mesh. */
  addGateway(mesh: Mesh): void;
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
const DEFAULT_ROUTE = { network: EVERYWHERE, distance: 1, metric: 1 };
const OUTSIDE = Address.parse('2001:db8::1');
const DISCARD_PORT = 9;

/** A seed gives the same roofs for any number of gateways. Without `bySource`, they announce plain default routes. */
export function filteringGateways(count: number, bySource: boolean, seed = 1): FilteringScenario {
  checkCount(count);
  const random = seededRandom(seed, 'filtering gateways');
  const nodes = Array.from({ length: ROUTERS }, (_, index) => ({
    id: `${index}`,
    name: index < UPLINKS.length ? `edge-${index + 1}` : `roof-${index + 1}`,
    address: nthAddress('ipv6', index),
    attachedNetworks: index < count && !bySource ? [EVERYWHERE] : [],
  }));
  let links: TopologyLink[] = [];
  while (components({ nodes, links }).length > 1) links = linksAmong(scatter(random));
  const gateways = Array.from({ length: count }, (_, index) => nthAddress('ipv6', index));
  const offersOf = (address: Address): SourceNetwork[] =>
    gateways.includes(address) ? [{ ...DEFAULT_ROUTE, source: acceptedBy(gateways.indexOf(address)) }] : [];
  return {
    topology: { label: `Filtering gateways (seed ${seed})`, nodes, links },
    gateways,
    extensionsFor: (address) => (bySource ? [new SourceSpecific(offersOf(address))] : []),
    addGateway(mesh): void {
      checkCount(gateways.length + 1);
      const address = nthAddress('ipv6', gateways.length);
      gateways.push(address);
      if (bySource) SourceSpecific.of(mesh.router(address))?.offer(offersOf(address));
      else mesh.router(address).configure({ attachedNetworks: [DEFAULT_ROUTE] });
    },
  };
}

/**
 * In each round, a host behind every router sends a datagram to the outside. The shares move on by one router from round
 * to round, so that as many rounds as gateways give the mean over who has which. The counts rise as datagrams arrive.
 */
export function sendOutward(
  mesh: Mesh,
  { gateways }: FilteringScenario,
  rounds: number,
  intervalMs = SEND_INTERVAL_MS,
): Readonly<Delivery> {
  const delivery = { sent: 0, delivered: 0, filtered: 0 };
  const to = { address: OUTSIDE, port: DISCARD_PORT };
  mesh.network.unrouted.on((router, datagram) => {
    if (datagram.to !== to || !gateways.includes(router)) return;
    delivery[acceptedBy(gateways.indexOf(router)).contains(datagram.from.address) ? 'delivered' : 'filtered']++;
  });
  const send = (round: number): void => {
    mesh.addresses.forEach((router, index) => {
      const address = acceptedBy((index + round) % gateways.length).host;
      mesh.network.enter({ octets: new Uint8Array(64), from: { address, port: DISCARD_PORT }, to }, router);
      delivery.sent++;
    });
    if (round + 1 < rounds) after(mesh.clock, intervalMs, () => send(round + 1));
  };
  send(0);
  return delivery;
}

function acceptedBy(gateway: number): Address {
  return Address.parse(`fd00:${gateway + 1}::/48`);
}

function checkCount(count: number): void {
  if (!Number.isInteger(count) || count < 1 || count > UPLINKS.length) {
    throw new InputError(`the number of gateways must be a whole number from 1 to ${UPLINKS.length}, not ${count}`);
  }
}

/** Those that may become gateways come first. */
function scatter(random: Random): Point[] {
  const rest = Array.from({ length: ROUTERS }, () => ({ x: SIDE_M * random(), y: SIDE_M * random() }));
  const gateways = UPLINKS.flatMap((uplink) =>
    rest.sort((a, b) => distance(a, uplink) - distance(b, uplink)).splice(0, 1),
  );
  return [...gateways, ...rest];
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
