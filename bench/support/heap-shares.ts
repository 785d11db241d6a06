/** Tells apart the memory of parts that share one process, from a heap snapshot. Taking one collects all garbage. */
import { json } from 'node:stream/consumers';
import { getHeapSnapshot } from 'node:v8';

interface Snapshot {
  readonly snapshot: {
    readonly meta: { node_fields: string[]; node_types: [string[]]; edge_fields: string[]; edge_types: [string[]] };
  };
  readonly nodes: number[];
  readonly edges: number[];
  readonly strings: string[];
}

class HeapGraph {
  readonly nodes: number[] = [];
  readonly #snapshot: Snapshot;
  readonly #firstEdges: Uint32Array;

  constructor(snapshot: Snapshot) {
    const { node_fields, edge_fields } = snapshot.snapshot.meta;
    this.#snapshot = snapshot;
    this.#firstEdges = new Uint32Array(snapshot.nodes.length);
    for (let node = 0, edge = 0; node < snapshot.nodes.length; node += node_fields.length) {
      this.nodes.push(node);
      this.#firstEdges[node] = edge;
      edge += this.field(node, 'edge_count') * edge_fields.length;
    }
  }

  static async take(): Promise<HeapGraph> {
    return new HeapGraph((await json(getHeapSnapshot())) as Snapshot);
  }

  field(node: number, name: string): number {
    return this.#snapshot.nodes[node + this.#snapshot.snapshot.meta.node_fields.indexOf(name)] as number;
  }

  typeOf(node: number): string | undefined {
    return this.#snapshot.snapshot.meta.node_types[0][this.field(node, 'type')];
  }

  classOf(node: number): string | undefined {
    return this.typeOf(node) === 'object' ? this.#snapshot.strings[this.field(node, 'name')] : undefined;
  }

  *heldBy(node: number): Generator<number> {
    const { edges, snapshot } = this.#snapshot;
    const { edge_fields, edge_types } = snapshot.meta;
    let edge = this.#firstEdges[node] as number;
    for (let left = this.field(node, 'edge_count'); left > 0; left--, edge += edge_fields.length) {
      if (edge_types[0][edges[edge] as number] !== 'weak') yield edges[edge + edge_fields.indexOf('to_node')] as number;
    }
  }
}

/** Compiled code and hidden classes come and go with the optimiser, and are nobody's data. */
const NOT_DATA = ['code', 'object shape', 'synthetic'];

/**
 * Each part is named by some classes. Its share is the octets that their instances reach, short of another part's
 * instances, of an earlier part's share, and of what existed when this was called. `rest` is all else that is new.
 */
export async function watchHeap<Part extends string>(
  parts: Readonly<Record<Part, readonly string[]>>,
): Promise<() => Promise<Record<Part | 'rest', number>>> {
  const lastOldId = lastIdOf(await HeapGraph.take());
  const owners = new Set(Object.values<readonly string[]>(parts).flat());
  return async () => {
    const graph = await HeapGraph.take();
    const isNewData = (node: number): boolean =>
      graph.field(node, 'id') > lastOldId && !NOT_DATA.includes(graph.typeOf(node) ?? '');
    const unclaimed = new Set(graph.nodes.filter(isNewData));
    const octetsOf = (nodes: Iterable<number>): number =>
      [...nodes].reduce((sum, node) => sum + graph.field(node, 'self_size'), 0);
    const shares = Object.entries<readonly string[]>(parts).map(([part, classes]) => {
      const share = [...unclaimed].filter((node) => classes.includes(graph.classOf(node) ?? ''));
      for (const node of share) unclaimed.delete(node);
      for (const node of share) {
        for (const held of graph.heldBy(node)) {
          if (!owners.has(graph.classOf(held) ?? '') && unclaimed.delete(held)) share.push(held);
        }
      }
      return [part, octetsOf(share)];
    });
    return { ...Object.fromEntries(shares), rest: octetsOf(unclaimed) };
  };
}

/** Node's own objects are numbered apart, by their addresses. */
function lastIdOf(graph: HeapGraph): number {
  const objects = graph.nodes.filter((node) => graph.typeOf(node) === 'object');
  return objects.reduce((last, node) => Math.max(last, graph.field(node, 'id')), 0);
}
