/** A router that runs from a copy of another's memory card: it has that one's address and name, on other hardware. */
import { DuplicateAddresses } from '../../agent/extensions/duplicate-addresses/duplicate-addresses.ts';
import type { Address } from '../../core/address.ts';
import { InputError } from '../../core/errors.ts';
import type { Topology } from '../topology/topology.ts';

/** `clone` then names only the radio, as in `mesh.stop(clone)`. */
export function withClone(topology: Topology, clone: Address, original: Address): Topology {
  const [name] = [original, clone].map((address) => nameAt(topology, address));
  const nodes = topology.nodes.map((node) =>
    node.address === clone ? { ...node, name: name as string, cloneOf: original } : node,
  );
  return { ...topology, nodes };
}

/** For `extensionsFor`. */
export function labDetection(topology: Topology, radio: Address): DuplicateAddresses {
  return new DuplicateAddresses({ hardware: `the lab's radio ${radio}`, name: nameAt(topology, radio) });
}

function nameAt({ nodes }: Topology, address: Address): string {
  const node = nodes.find((one) => one.address === address);
  if (!node) throw new InputError(`the lab has no router ${address}`);
  return node.name;
}
