/**
 * Grows a mesh as a town does: each new roof lies a radio hop from an earlier one and links to the nearest. Most roofs
 * then add a second or third link, which closes loops; the others stay leaves.
 */
import { Address } from '../../core/address.ts';
import { InputError } from '../../core/errors.ts';
import { type Random, randomBelow, seededRandom } from '../../core/random.ts';
import { nthAddress } from './addresses.ts';
import { type Location, MAX_ROUTERS, type Topology, type TopologyLink } from './topology.ts';

/** Metres east and north of the first roof. */
interface Point {
  x: number;
  y: number;
}

const ORIGIN: Location = { latitude: 45.07, longitude: 7.68 };
const METRES_PER_DEGREE = 111_320;
const SHORTEST_HOP_M = 250;
const LONGEST_HOP_M = 600;
const RANGE_M = 750;
/** The chance of a link to the nearest earlier roof, to the second nearest and to the third. */
const LINK_CHANCES = [1, 0.5, 0.2];
const WEAK_LINK_SHARE = 0.12;

const PLACES = `town-hall library bakery water-tower school station market old-mill chapel harbor brewery clinic
  firehouse museum orchard observatory workshop theater dairy stadium hostel bridge garden cinema vineyard depot
  lighthouse pharmacy college boathouse foundry bookshop castle nursery quarry gallery windmill post-office farm
  hilltop`.split(/\s+/);

/** A connected mesh. The same arguments always give the same one. */
export function generateTopology({ routers, seed }: { routers: number; seed: number }): Topology {
  if (!Number.isInteger(routers) || routers < 1 || routers > MAX_ROUTERS) {
    throw new InputError(`the number of routers must be a whole number from 1 to ${MAX_ROUTERS}, not ${routers}`);
  }
  const random = seededRandom(seed, 'topology');
  const idOf = (index: number): string => nthAddress('ipv4', index).toString();
  const roofs: Point[] = [{ x: 0, y: 0 }];
  const links: TopologyLink[] = [];
  while (roofs.length < routers) {
    const roof = findFreeRoof(roofs, random);
    inRange(roof, roofs).forEach((other, rank) => {
      if (random() >= (LINK_CHANCES[rank] ?? 0)) return;
      links.push({ a: idOf(other), b: idOf(roofs.length), ...drawLoss(random, rank > 0) });
    });
    roofs.push(roof);
  }
  const nodes = roofs.map((roof, index) => ({
    id: idOf(index),
    name: nameOf(index),
    address: nthAddress('ipv4', index),
    location: locate(roof),
  }));
  return { label: `Generated mesh (seed ${seed})`, nodes, links };
}

function findFreeRoof(roofs: readonly Point[], random: Random): Point {
  for (;;) {
    // The newer half lies towards the edge of town, where there is room.
    const from = roofs[roofs.length - 1 - randomBelow(random, Math.ceil(roofs.length / 2))] as Point;
    const angle = 2 * Math.PI * random();
    const hopM = SHORTEST_HOP_M + (LONGEST_HOP_M - SHORTEST_HOP_M) * random();
    const roof = { x: from.x + hopM * Math.cos(angle), y: from.y + hopM * Math.sin(angle) };
    if (!roofs.findLast((other) => squaredDistance(roof, other) < SHORTEST_HOP_M ** 2)) return roof;
  }
}

/** The indexes of the roofs within radio range, nearest first. */
function inRange(roof: Point, roofs: readonly Point[]): number[] {
  const distanceTo = (index: number): number => squaredDistance(roof, roofs[index] as Point);
  const found: number[] = [];
  for (let index = 0; index < roofs.length; index++) if (distanceTo(index) <= RANGE_M ** 2) found.push(index);
  return found.sort((first, second) => distanceTo(first) - distanceTo(second));
}

function squaredDistance(first: Point, second: Point): number {
  return (first.x - second.x) ** 2 + (first.y - second.y) ** 2;
}

/** Only a spare link may be weak, so every router has a good path to every other. */
function drawLoss(random: Random, isSpare: boolean): Pick<TopologyLink, 'lossAToB' | 'lossBToA'> {
  const isWeak = isSpare && random() < WEAK_LINK_SHARE;
  const draw = (): number => Number((isWeak ? 0.05 + 0.1 * random() : 0.03 * random() ** 3).toFixed(3));
  return { lossAToB: draw(), lossBToA: draw() };
}

function nameOf(index: number): string {
  const place = PLACES[index % PLACES.length] as string;
  return index < PLACES.length ? place : `${place}-${Math.floor(index / PLACES.length) + 1}`;
}

function locate({ x, y }: Point): Location {
  const metresPerDegreeEast = METRES_PER_DEGREE * Math.cos((ORIGIN.latitude * Math.PI) / 180);
  return {
    latitude: Number((ORIGIN.latitude + y / METRES_PER_DEGREE).toFixed(5)),
    longitude: Number((ORIGIN.longitude + x / metresPerDegreeEast).toFixed(5)),
  };
}

/** Gives the first and the last router of an IPv4 mesh an uplink, and a network from the ranges for documentation. */
export function withGateways(topology: Topology): Topology {
  const own = new Map([
    [topology.nodes[0], '192.0.2.0/24'],
    [topology.nodes.at(-1), '198.51.100.0/24'],
  ]);
  const nodes = topology.nodes.map((node) => {
    const network = own.get(node);
    return network ? { ...node, attachedNetworks: ['0.0.0.0/0', network].map(Address.parse) } : node;
  });
  return { ...topology, nodes };
}
