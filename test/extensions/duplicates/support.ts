import { DuplicateAddresses } from '../../../agent/extensions/duplicate-addresses/duplicate-addresses.ts';
import type { Extension } from '../../../agent/extensions/extension.ts';
import { seededRandom } from '../../../core/random.ts';
import { VirtualClock } from '../../../lab/virtual-clock.ts';
import { configOf, Node } from '../../router/harness.ts';

export interface Plan {
  /** A router's originators, then each interface's addresses. Unless given, router n has 10.0.0.n. */
  addresses?: Record<string, string[]>;
  hardware?: Record<string, string>;
  more?(name: string): Extension[];
  seed?: number;
}

/** `links` is as in '1-2 2.2-3', where `2.2` is the second interface of router 2. */
export function startRouters(links: string, { addresses = {}, hardware = {}, more, seed = 1 }: Plan = {}) {
  const clock = new VirtualClock();
  const routers = new Map<string, { node: Node; detection: DuplicateAddresses }>();
  const wires: string[] = [];
  /** Every conflict that any router has ever held. */
  const raised: string[] = [];

  const rewire = () => {
    for (const { node } of routers.values()) node.hearers.clear();
    for (const ends of wires.map((link) => link.split('-'))) {
      for (const [[from, fromIndex = 1], [to, index = 1]] of [ends, ends.toReversed()].map((pair) =>
        pair.map((end) => end.split('.')),
      )) {
        const { hearers } = routers.get(from).node;
        if (!hearers.has(+fromIndex)) hearers.set(+fromIndex, new Map());
        hearers.get(+fromIndex).set(`${to}.${index}`, { node: routers.get(to).node, index: +index });
      }
    }
  };
  const boot = (name: string, [originators, ...interfaces] = addresses[name] ?? [`10.0.0.${name}`]) => {
    routers.get(name)?.node.router.stop();
    const detection = new DuplicateAddresses({ hardware: hardware[name] ?? name, name: `roof-${name}` });
    detection.changed.on((address, conflict) => conflict && raised.push(`${address}`));
    const node = new Node(clock, configOf(originators, ...interfaces), {
      random: seededRandom(seed, `${name} ${clock.now()}`),
      extensions: [detection, ...(more?.(name) ?? [])],
    });
    routers.set(name, { node, detection });
    rewire();
  };
  const join = (added: string) => {
    for (const name of added.split(/[ -]/).map((end) => end.split('.')[0])) if (!routers.has(name)) boot(name);
    wires.push(...added.split(' '));
    rewire();
  };
  const conflictsAt = (name: string | number) =>
    routers
      .get(`${name}`)
      .detection.conflicts.map(
        ({ address, parties }) => `${address} ${parties.map((one) => one.declaration.name).sort()}`,
      )
      .sort();
  /** The distinct views of all the routers. */
  const views = () => [...new Set([...routers.keys()].map((name) => conflictsAt(name).join('; ')))];
  join(links);
  const node = (name: number) => routers.get(`${name}`).node;
  return { clock, routers, node, boot, join, raised, conflictsAt, views };
}

export const lineOf = (count: number) => Array.from({ length: count - 1 }, (_, n) => `${n + 1}-${n + 2}`).join(' ');
