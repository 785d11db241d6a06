/** The extensions at work on any mesh, for `meshwarden demo --scenario`. */
import type { Extension } from '../../agent/extensions/extension.ts';
import { Security, type SecuritySettings } from '../../agent/extensions/security/security.ts';
import { SourceSpecific } from '../../agent/extensions/source-specific/source-specific.ts';
import { Address } from '../../core/address.ts';
import { after } from '../../core/clock.ts';
import { InputError } from '../../core/errors.ts';
import type { Mesh } from '../mesh.ts';
import { nthAddress } from '../topology/addresses.ts';
import { homeOf } from '../topology/graph.ts';
import type { Topology, TopologyNode } from '../topology/topology.ts';
import { labDetection, withClone } from './duplicate-address.ts';
import type { ScenarioName } from './names.ts';
import { OspfDomain } from './route-exchange.ts';

export interface Scenario {
  readonly topology: Topology;
  extensionsFor(address: Address): readonly Extension[];
  /** For the mesh as it starts. */
  play?(mesh: Mesh): void;
  /** What happens, and where to look. */
  readonly story: readonly string[];
}

const LEAST_ROUTERS = 3;
/** By then the NMS knows the router by its name. */
const WRONG_KEY_AFTER_MS = 30_000;
const OSPF_NETWORKS = 40;

const SCENARIOS: Readonly<Record<ScenarioName, (topology: Topology) => Scenario>> = {
  security: wrongKey,
  'duplicate-address': clonedCard,
  gateways,
};

export function demoScenario(name: ScenarioName, topology: Topology): Scenario {
  const count = outwards(topology).length;
  if (count >= LEAST_ROUTERS) return SCENARIOS[name](topology);
  throw new InputError(`the scenario ${name} needs ${LEAST_ROUTERS} connected routers, and this mesh has ${count}`);
}

function wrongKey(topology: Topology): Scenario {
  const { name, address } = outwards(topology).at(-1) as TopologyNode;
  const settings = (secret: string): SecuritySettings => ({
    sharedKey: { keys: [{ secret, id: 'summer', signs: true }], coversSource: true },
  });
  return {
    topology,
    extensionsFor: () => [new Security(settings('the key of the demo'))],
    play(mesh): void {
      after(mesh.clock, WRONG_KEY_AFTER_MS, () => {
        const extensions = mesh.isRunning(address) ? mesh.router(address).extensions : [];
        extensions.find((one) => one instanceof Security)?.configure(settings('the key of the dmeo'));
      });
    },
    story: [
      `Every router signs with a shared key. After ${WRONG_KEY_AFTER_MS / 1000} s, ${name} (${address}) gets a mistyped one.`,
      'Its neighbors refuse it, and an alert says so. Stop and start it on its page to give it the right key again.',
    ],
  };
}

function clonedCard(sound: Topology): Scenario {
  const nodes = outwards(sound);
  const [original, clone] = [nodes[1], nodes.at(-1)] as [TopologyNode, TopologyNode];
  const topology = withClone(sound, clone.address, original.address);
  return {
    topology,
    extensionsFor: (address) => [labDetection(topology, address)],
    story: [
      `A router at the far end runs a copy of the card of ${original.name} (${original.address}). An alert names both.`,
      `To switch the copy off: PUT /api/v1/lab/routers { "address": "${clone.address}", "state": "stopped" }`,
    ],
  };
}

function gateways(given: Topology): Scenario {
  // Only IPv6 is routed by source.
  const nodes = given.nodes.map((node, index) => ({
    ...node,
    address: nthAddress('ipv6', index),
    attachedNetworks: [],
  }));
  const topology = { ...given, nodes };
  const order = outwards(topology);
  const ends = [order[1], order.at(-1)] as TopologyNode[];
  const addresses = ends.map(({ address }) => address);
  const sources = ends.map((_, index) => Address.parse(`2001:db8:${index + 1}::/48`));
  const networks = Array.from({ length: OSPF_NETWORKS }, (_, index) => Address.parse(`fd10:${index + 1}::/48`));
  const ospf = new OspfDomain(addresses, networks);
  const everywhere = { network: Address.parse('::/0'), distance: 1, metric: 1 };
  return {
    topology,
    extensionsFor(address): Extension[] {
      const source = sources[addresses.indexOf(address)];
      return [new SourceSpecific(source ? [{ ...everywhere, source }] : []), ...ospf.extensionsFor(address)];
    },
    play: (mesh) => ospf.join(mesh),
    story: [
      ...ends.map(
        ({ name, address }, index) => `${name} (${address}) is the gateway for sources in ${sources[index]}.`,
      ),
      `Both import ${OSPF_NETWORKS} routes from OSPF. See the Extensions tab of their pages.`,
    ],
  };
}

/** The home router and all that it can reach, the nearest first. */
function outwards(topology: Topology): TopologyNode[] {
  const ids = new Set([homeOf(topology).id]);
  for (const id of ids) {
    for (const { a, b } of topology.links) if (a === id || b === id) ids.add(a).add(b);
  }
  const nodes = new Map(topology.nodes.map((node) => [node.id, node]));
  return [...ids].map((id) => nodes.get(id) as TopologyNode);
}
