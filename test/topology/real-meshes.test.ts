import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { toNetworkGraph } from '../../lab/topology/formats/netjson.ts';
import { components } from '../../lab/topology/graph.ts';
import { etxOf } from '../../lab/topology/loss.ts';
import { parseTopology, readTopologyFile } from '../../lab/topology/read.ts';
import { describeWith, shared } from '../support/needs.ts';

const ROMA = 'ninux-roma.netjson.json';
const OLSRD = 'olsrd-0.6.6.jsoninfo.json';
const LEIPZIG = 'freifunk-leipzig.meshviewer.json';
const AACHEN = 'freifunk-aachen.meshnet-lab.json';

const load = (name) => readTopologyFile(shared('topologies', name));
const raw = (...path) => JSON.parse(readFileSync(shared(...path), 'utf8'));

describeWith({ shared: ['topologies'] }, 'real community meshes', () => {
  it.each([
    [ROMA, 147, 191, 141, []],
    [OLSRD, 26, 45, 26, []],
    [LEIPZIG, 279, 330, 144, [/^parallel links .* and 14 more$/]],
    // Aachen lists 1,971 nodes. Its links name one more, without which the mesh falls into five parts.
    [AACHEN, 1971 + 1, 5164, 1971 + 1, [/^dangling .*: "ic-0"$/]],
  ])('%s has its known size, and reads back the same', (name, nodes, links, largest, expectedWarnings) => {
    const { topology, warnings } = load(name);
    expect([topology.nodes, topology.links, components(topology)[0]].map((list) => list.length)).toEqual([
      nodes,
      links,
      largest,
    ]);
    expect(warnings).toEqual(expectedWarnings.map((pattern) => expect.stringMatching(pattern)));
    expect(new Set(topology.nodes.map((node) => node.address)).size).toBe(nodes);
    expect(parseTopology(JSON.stringify(toNetworkGraph(topology)), 'other')).toEqual({ topology, warnings: [] });
  });

  it("keeps Roma's addresses, its costs and its dead link", () => {
    const { nodes, links } = load(ROMA).topology;
    expect(nodes.map((node) => String(node.address))).toEqual(raw('topologies', ROMA).nodes.map((node) => node.id));
    expect(links.map(etxOf)).toEqual(raw('topologies', ROMA).links.map((link) => expect.closeTo(link.cost, 3)));
    expect(links.filter((link) => link.lossAToB > 0.98)).toHaveLength(1);
  });

  it('gives losses from which the costs that olsrd computed follow', () => {
    const { topology: edges } = raw('topologies', OLSRD);
    const ratios = load(OLSRD).topology.links.map((link) => {
      const edge = edges.find((one) => one.lastHopIP === link.a && one.destinationIP === link.b);
      return etxOf(link) / (edge.tcEdgeCost / 1024);
    });
    // The two ends report at different times, so single links differ.
    expect(ratios.sort((a, b) => a - b)[22]).toBeCloseTo(1, 1);
  });

  it.each([
    [LEIPZIG, { latitude: 51.31, longitude: 12.28 }, 209],
    [AACHEN, { latitude: 50.83, longitude: 6.31 }, 1657],
  ])('keeps the names and coordinates of %s', (name, location, located) => {
    const { nodes } = load(name).topology;
    expect(nodes[0]).toMatchObject({ name: 'node-0001', location });
    expect(nodes.filter((node) => node.location)).toHaveLength(located);
  });
});

describeWith({ shared: ['olsrd2'] }, "olsrd2's NetworkCollection", () => {
  // The state of e-fragmented holds no graph.
  const files = readdirSync(shared('olsrd2')).filter((name) => /^[a-d]-[\w-]+\.state\.json$/.test(name));

  it.each(files)('%s is the line of four routers, without its attached networks', (name) => {
    const { nodes, links } = readTopologyFile(shared('olsrd2', name)).topology;
    expect(nodes.map((node) => String(node.address)).sort()).toEqual([1, 2, 3, 4].map((n) => `10.255.0.${n}`));
    expect(links.map(({ a, b }) => [a.at(-1), b.at(-1)].sort().join('')).sort()).toEqual(['12', '23', '34']);
  });

  it('reads the same bare as in a state file, and finds no loss on settled links', () => {
    const bare = raw('olsrd2', 'a-steady.state.json').telnet['netjsoninfo graph route'];
    const imported = readTopologyFile(shared('olsrd2', 'a-steady.state.json'));
    expect(parseTopology(JSON.stringify(bare), 'a-steady.state')).toEqual(imported);
    expect(imported.warnings).toEqual(['only the graph with the most routers is read; left out: "ipv6_0"']);
    expect(imported.topology.links.flatMap((link) => [link.lossAToB, link.lossBToA])).toEqual(Array(6).fill(0));
  });
});
