/** Scripted faults. What they did, and what came of it, is in the mesh's log. */
import type { Address } from '../core/address.ts';
import { after, type Clock } from '../core/clock.ts';
import { type Random, seededRandom } from '../core/random.ts';
import type { Signal } from '../core/signal.ts';
import type { LinkState } from './medium.ts';
import { components, roundTripDelivery } from './topology/graph.ts';
import type { Topology, TopologyLink } from './topology/topology.ts';

/** The part of a mesh that a script plays on. */
export interface Stage {
  readonly clock: Clock;
  readonly linkSet: Signal<[a: Address, b: Address]>;
  setLink(a: Address, b: Address, state: LinkState): void;
}

/** Exact, or drawn anew each time from a range. */
type Span = number | readonly [leastMs: number, mostMs: number];

export interface Flapping {
  /** Until the first break: none unless given. */
  readonly firstMs?: Span;
  readonly downMs: Span;
  readonly upMs: Span;
  /** Without end unless given. */
  readonly times?: number;
}

/** The first raises an alert in little more than a minute, the second in a few, and the third in a quarter of an hour. */
const UNSTABLE_LINKS: readonly Flapping[] = [
  { firstMs: [8000, 10_000], downMs: [10_000, 13_000], upMs: [13_000, 18_000] },
  { firstMs: [25_000, 40_000], downMs: [12_000, 30_000], upMs: [45_000, 100_000] },
  { firstMs: [60_000, 120_000], downMs: [20_000, 60_000], upMs: [240_000, 420_000] },
];
const ROUTERS_PER_UNSTABLE_LINK = 5;
/** A weaker link may not come back between two breaks. */
const LEAST_DELIVERY = 0.8;
/** Each costs a walk of the whole graph. */
const MOST_CANDIDATES = 200;

/** Breaks and mends a link. The script ends as soon as anyone else sets that link, so that their word stands. */
export function flap(stage: Stage, a: Address, b: Address, flapping: Flapping, random: Random = seededRandom(0)): void {
  const { firstMs = 0, downMs, upMs, times = Infinity } = flapping;
  const draw = (span: Span): number => (typeof span === 'number' ? span : span[0] + (span[1] - span[0]) * random());
  const watch = (): (() => void) =>
    stage.linkSet.on((...ends) => {
      if (!ends.includes(a) || !ends.includes(b)) return;
      timer.cancel();
      unwatch();
    });
  const step = (state: LinkState, breaksLeft: number): void => {
    unwatch();
    stage.setLink(a, b, state);
    if (breaksLeft === 0 && state === 'up') return;
    unwatch = watch();
    timer =
      state === 'down'
        ? after(stage.clock, draw(downMs), () => step('up', breaksLeft))
        : after(stage.clock, draw(upMs), () => step('down', breaksLeft - 1));
  };
  if (times < 1) return;
  let timer = after(stage.clock, draw(firstMs), () => step('down', times - 1));
  let unwatch = watch();
}

/** Makes up to three links of the largest component unstable, and returns their ends. */
export function scriptUnstableLinks(stage: Stage, topology: Topology, seed: number): [Address, Address][] {
  const addresses = new Map(topology.nodes.map(({ id, address }) => [id, address]));
  return chooseLinks(topology, seededRandom(seed, 'unstable links')).map((link, index) => {
    const ends = [addresses.get(link.a), addresses.get(link.b)] as [Address, Address];
    flap(stage, ...ends, UNSTABLE_LINKS[index] as Flapping, seededRandom(seed, `unstable link ${index}`));
    return ends;
  });
}

/** Good links with no end in common, which the mesh can do without. In a tree, one link to a leaf must do. */
function chooseLinks(topology: Topology, random: Random): TopologyLink[] {
  const good = topology.links.filter((link) => roundTripDelivery(link) >= LEAST_DELIVERY);
  const nodes = components({ nodes: components(topology)[0] ?? [], links: good })[0] ?? [];
  const ids = new Set(nodes.map(({ id }) => id));
  const links = good.filter(({ a }) => ids.has(a));
  const shuffled = links
    .map((link) => ({ link, rank: random() }))
    .sort((first, second) => first.rank - second.rank)
    .map(({ link }) => link);
  const wanted = Math.min(UNSTABLE_LINKS.length, Math.ceil(nodes.length / ROUTERS_PER_UNSTABLE_LINK));
  const chosen: TopologyLink[] = [];
  for (const link of shuffled.slice(0, MOST_CANDIDATES)) {
    if (chosen.length === wanted) break;
    if (chosen.some((other) => touches(other, link.a) || touches(other, link.b))) continue;
    const rest = links.filter((other) => other !== link && !chosen.includes(other));
    if (components({ nodes, links: rest }).length === 1) chosen.push(link);
  }
  if (chosen.length > 0) return chosen;
  const isLeaf = (id: string): boolean => links.filter((link) => touches(link, id)).length === 1;
  const twig = shuffled.find(({ a, b }) => isLeaf(a) || isLeaf(b));
  return twig ? [twig] : [];
}

function touches({ a, b }: TopologyLink, id: string): boolean {
  return a === id || b === id;
}
