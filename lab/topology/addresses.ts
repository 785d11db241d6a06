import { Address, type Family } from '../../core/address.ts';
import { quote } from '../../core/text.ts';
import { components } from './graph.ts';
import type { TopologyLink, TopologyNode } from './topology.ts';
import type { Warnings } from './warnings.ts';

export interface UnaddressedNode extends Omit<TopologyNode, 'address'> {
  /** What to try if the id is no usable address. */
  addresses: string[];
}

const HOSTS_PER_BLOCK = 254;

/** Counts up from 10.0.0.1 or fd00::1, leaving out the last octets 0 and 255, which look like mistakes. */
export function nthAddress(family: Family, index: number): Address {
  const block = Math.floor(index / HOSTS_PER_BLOCK);
  const tail = [block >> 8, block & 0xff, (index % HOSTS_PER_BLOCK) + 1];
  return Address.of(Uint8Array.from(family === 'ipv4' ? [10, ...tail] : [0xfd, ...Array(12).fill(0), ...tail]));
}

/** A node keeps its own address if that is routable, not taken, and of its component's family. Others get a free one. */
export function assignAddresses(nodes: UnaddressedNode[], links: TopologyLink[], warnings: Warnings): TopologyNode[] {
  const familyOf = new Map<UnaddressedNode, Family>();
  for (const component of components({ nodes, links })) {
    const family = commonestFamily(component);
    for (const node of component) familyOf.set(node, family);
  }

  const taken = new Set<Address>();
  const chosen = new Map<UnaddressedNode, Address>();
  const claim = (node: UnaddressedNode, texts: string[]): void => {
    const address = usable(texts).find((own) => own.family === familyOf.get(node) && !taken.has(own));
    if (!address || chosen.has(node)) return;
    taken.add(address);
    chosen.set(node, address);
  };
  for (const node of nodes) claim(node, [node.id]);
  for (const node of nodes) claim(node, node.addresses);

  const issued = { ipv4: 0, ipv6: 0 };
  const nextFree = (family: Family): Address => {
    for (;;) {
      const address = nthAddress(family, issued[family]++);
      if (!taken.has(address)) return address;
    }
  };
  return nodes.map((node) => {
    const { addresses: _, ...rest } = node;
    const address = chosen.get(node) ?? nextFree(familyOf.get(node) as Family);
    if ((Address.tryParse(node.id) ?? address) !== address) {
      const kind = "ids that are not routable, are taken, or are not in their neighbors' family get another address";
      warnings.add(kind, `${quote(node.id)} is ${address}`);
    }
    return { ...rest, address };
  });
}

/** Routers of different families could not route to each other. */
function commonestFamily(component: UnaddressedNode[]): Family {
  const families = component.map((node) => usable([node.id, ...node.addresses])[0]?.family);
  const count = (family: Family): number => families.filter((other) => other === family).length;
  return count('ipv6') > count('ipv4') ? 'ipv6' : 'ipv4';
}

function usable(texts: string[]): Address[] {
  return texts.flatMap((text) => Address.tryParse(text) ?? []).filter(({ isHost, isRoutable }) => isHost && isRoutable);
}
