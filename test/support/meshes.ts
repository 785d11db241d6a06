import type { Address } from '../../core/address.ts';
import { nthAddress } from '../../lab/topology/addresses.ts';
import type { Topology } from '../../lab/topology/topology.ts';

/** Router n of `meshOf`: 10.0.0.n. */
export function at(n: number): Address {
  return nthAddress('ipv4', n - 1);
}

/** `'1-2 2-3 4'` is a line of three routers and a lone one. `'1-2:0.3'` gives a link loss, `'1-2:0.3:0'` in one direction. */
export function meshOf(description: string): Topology {
  const terms = description.split(' ').map((term) => term.split(/[-:]/));
  const ids = [...new Set(terms.flatMap((term) => term.slice(0, 2)))];
  return {
    label: description,
    nodes: ids.map((id) => ({ id, name: `roof-${id}`, address: at(Number(id)) })),
    links: terms.flatMap(([a = '', b, loss = '0', lossBack = loss]) =>
      b ? { a, b, lossAToB: Number(loss), lossBToA: Number(lossBack) } : [],
    ),
  };
}
