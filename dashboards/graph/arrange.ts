/** Places a graph's nodes with d3-force. The same graph always gets the same picture. */
import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import { GOLDEN_ANGLE, type Point } from './geometry.ts';

export interface LayoutJob {
  /** One per node: where it must stay, or null if it is to be placed. */
  readonly pinned: readonly (Point | null)[];
  /** Pairs of indexes into `pinned`. */
  readonly edges: readonly (readonly [number, number])[];
}

interface Node extends SimulationNodeDatum {
  x: number;
  y: number;
  readonly neighbors: Node[];
  readonly children: Node[];
  /** The leaves below it in the spanning tree. */
  leaves: number;
}

const LINK_LENGTH = 40;

/** Nodes times ticks: a large graph gets fewer ticks, so that it settles about as soon as a small one. */
const WORK = 120_000;

/** Yields, at the start and after each tick, a function that reads the positions so far. */
export function* arrange({ pinned, edges }: LayoutJob): Generator<() => Point[]> {
  const nodes = pinned.map(
    (at): Node => ({ x: 0, y: 0, ...at, fx: at?.x, fy: at?.y, neighbors: [], children: [], leaves: 0 }),
  );
  const links = edges.map(([a, b]) => ({ source: nodes[a] as Node, target: nodes[b] as Node }));
  for (const { source, target } of links) {
    source.neighbors.push(target);
    target.neighbors.push(source);
  }
  if (pinned.some(Boolean)) seedBesidePinned(nodes);
  else seedAsRadialTree(nodes);
  const read = (): Point[] => nodes.map(({ x, y }) => ({ x, y }));
  yield read;

  const ticks = Math.round(Math.max(40, Math.min(400, WORK / nodes.length)));
  // A large graph is drawn together harder, or its clusters would be specks in empty space.
  const gravity = 0.025 + Math.min(0.1, nodes.length / 20_000);
  const simulation = forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / ticks))
    .force('link', forceLink(links).distance(LINK_LENGTH).iterations(2))
    .force('charge', forceManyBody().strength(-110).theta(1.1))
    .force('collide', forceCollide(11))
    // The stronger pull on y gives the picture the shape of a screen.
    .force('x', forceX().strength(gravity))
    .force('y', forceY().strength(1.4 * gravity));
  for (let tick = 0; tick < ticks; tick++) {
    simulation.tick();
    yield read;
  }
}

/** Forces rarely undo a crossing, so they start from a drawing that has few: a spanning tree, a wedge per branch. */
function seedAsRadialTree(nodes: readonly Node[]): void {
  const seen = new Set<Node>();
  const roots: Node[] = [];
  for (const root of nodes.toSorted((a, b) => b.neighbors.length - a.neighbors.length)) {
    if (seen.has(root)) continue;
    roots.push(root);
    const order = spread([root], seen, (child, parent) => parent.children.push(child));
    for (const node of order.reverse()) node.leaves = Math.max(1, leavesOf(node.children));
  }
  const [hub, ...islands] = roots;
  if (!hub) return;
  hub.children.push(...islands);
  const ringGap = Math.max(LINK_LENGTH, 4 * Math.sqrt(nodes.length));
  const wedges = [{ node: hub, depth: 0, start: 0, angle: 2 * Math.PI }];
  for (const { node, depth, start, angle } of wedges) {
    node.x = depth * ringGap * Math.cos(start + angle / 2);
    node.y = depth * ringGap * Math.sin(start + angle / 2);
    const anglePerLeaf = angle / leavesOf(node.children);
    let next = start;
    for (const child of node.children) {
      const share = anglePerLeaf * child.leaves;
      wedges.push({ node: child, depth: depth + (islands.includes(child) ? 5 : 1), start: next, angle: share });
      next += share;
    }
  }
}

function seedBesidePinned(nodes: readonly Node[]): void {
  const seen = new Set<Node>();
  let turn = 0;
  const place = (node: Node, center: Point, distance: number): void => {
    turn += GOLDEN_ANGLE;
    node.x = center.x + distance * Math.cos(turn);
    node.y = center.y + distance * Math.sin(turn);
  };
  const pinned = nodes.filter(({ fx }) => fx !== undefined);
  spread(pinned, seen, (child, parent) => place(child, parent, LINK_LENGTH));
  const rim = Math.max(...pinned.map(({ x, y }) => Math.hypot(x, y)));
  for (const node of nodes) if (!seen.has(node)) place(node, { x: 0, y: 0 }, rim);
}

/** Breadth first. Returns the nodes in the order in which they were reached. */
function spread(starts: readonly Node[], seen: Set<Node>, reach: (child: Node, parent: Node) => void): Node[] {
  const order = [...starts];
  for (const start of starts) seen.add(start);
  for (const parent of order) {
    for (const child of parent.neighbors.filter((neighbor) => !seen.has(neighbor))) {
      seen.add(child);
      order.push(child);
      reach(child, parent);
    }
  }
  return order;
}

function leavesOf(nodes: readonly Node[]): number {
  return nodes.reduce((sum, { leaves }) => sum + leaves, 0);
}
