/** What every format's reader fills in. It checks the size, mends what real files get wrong, and says so. */
import { InputError } from '../../core/errors.ts';
import { quote } from '../../core/text.ts';
import { assignAddresses, type UnaddressedNode } from './addresses.ts';
import { roundTripDelivery } from './graph.ts';
import type { Json } from './json.ts';
import { type Location, MAX_LINKS, MAX_ROUTERS, type Topology, type TopologyLink } from './topology.ts';
import { Warnings } from './warnings.ts';

interface NodeEntry {
  id: string;
  name?: string | undefined;
  location?: Location | undefined;
  /** Addresses that the file gives the node besides its id. */
  addresses?: string[];
}

export interface LinkEntry {
  source: string;
  target: string;
  /** From source to target. */
  lossOut: number;
  /** From target to source, if the entry says. */
  lossIn?: number | undefined;
  /** Whether the format lists a link once from each end, so that the reverse entry is no parallel link. */
  isOneEnd?: boolean;
}

export class Draft {
  label: string;
  readonly warnings: Warnings = new Warnings();
  readonly #nodes = new Map<string, UnaddressedNode>();
  /** Per pair of nodes, the best entry so far, and the best from the other end. */
  readonly #links = new Map<string, { forward: LinkEntry; reverse?: LinkEntry }>();

  constructor(label: string) {
    this.label = label;
  }

  hasNode(id: string): boolean {
    return this.#nodes.has(id);
  }

  addNode({ id, name = id, location, addresses = [] }: NodeEntry): void {
    if (this.hasNode(id)) {
      this.warnings.add('nodes listed again are left out', quote(id));
      return;
    }
    if (this.#nodes.size === MAX_ROUTERS) throw new InputError(`has more routers than the limit of ${MAX_ROUTERS}`);
    this.#nodes.set(id, { id, name, addresses, ...(location && { location }) });
  }

  /** To be called after the nodes have been added. */
  addLink(entry: LinkEntry): void {
    const { source, target } = entry;
    if (source === target) {
      this.warnings.add('self-loops are left out', quote(source));
      return;
    }
    // Dropping the link instead could split the mesh: exports often omit the gateways that hold it together.
    for (const id of [source, target].filter((end) => !this.hasNode(end))) {
      this.warnings.add('dangling link ends, not listed as nodes, are added as routers', quote(id));
      this.addNode({ id });
    }
    const key = JSON.stringify([source, target].sort());
    const known = this.#links.get(key);
    if (!known) {
      if (this.#links.size === MAX_LINKS) throw new InputError(`has more links than the limit of ${MAX_LINKS}`);
      this.#links.set(key, { forward: entry });
      return;
    }
    const side = entry.isOneEnd && source !== known.forward.source ? 'reverse' : 'forward';
    const rival = known[side];
    if (rival) this.warnings.add('parallel links are merged, keeping the best', `${quote(source)}–${quote(target)}`);
    if (!rival || roundTripDelivery(linkOf(entry)) > roundTripDelivery(linkOf(rival))) known[side] = entry;
  }

  /** A bad position costs only the position. Exporters write 0, 0 for "unknown". */
  location(latitudeField: Json, longitudeField: Json): Location | undefined {
    if (!latitudeField.isPresent && !longitudeField.isPresent) return undefined;
    const latitude = latitudeField.tryNumber() ?? Number.NaN;
    const longitude = longitudeField.tryNumber() ?? Number.NaN;
    if (latitude === 0 && longitude === 0) return undefined;
    if (Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180) return { latitude, longitude };
    const culprit = Math.abs(latitude) <= 90 ? longitudeField : latitudeField;
    this.warnings.add('coordinates that are not degrees are left out', culprit.path);
    return undefined;
  }

  finish(): Topology {
    if (this.#nodes.size === 0) throw new InputError('has no routers');
    const links = [...this.#links.values()].map(({ forward, reverse }) => linkOf(forward, reverse));
    return { label: this.label, nodes: assignAddresses([...this.#nodes.values()], links, this.warnings), links };
  }
}

/** Loss is measured by the receiver, so its own figure wins over the copy that the sender holds. */
function linkOf(forward: LinkEntry, reverse?: LinkEntry): TopologyLink {
  const round = (loss: number): number => Math.round(loss * 1e6) / 1e6;
  return {
    a: forward.source,
    b: forward.target,
    lossAToB: round(reverse?.lossIn ?? forward.lossOut),
    lossBToA: round(forward.lossIn ?? reverse?.lossOut ?? forward.lossOut),
  };
}
