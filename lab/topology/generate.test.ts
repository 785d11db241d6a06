import { expect, it } from 'vitest';
import { generateTopology } from './generate.ts';
import { components } from './graph.ts';
import { MAX_ROUTERS } from './topology.ts';

it.each([1, 2, 3, 30, 300, MAX_ROUTERS])('connects %i distinct routers', (routers) => {
  const topology = generateTopology({ routers, seed: 1 });
  const distinct = (values) => new Set(values).size;
  expect(components(topology).map((component) => component.length)).toEqual([routers]);
  expect(distinct(topology.nodes.map((node) => node.name))).toBe(routers);
  expect(distinct(topology.nodes.map((node) => node.address))).toBe(routers);
  expect(distinct(topology.nodes.map((node) => JSON.stringify(node.location)))).toBe(routers);
  expect(distinct(topology.links.map(({ a, b }) => [a, b].sort().join()))).toBe(topology.links.length);
});

it('repeats for a seed, and differs between seeds', () => {
  const linksOf = (seed) => generateTopology({ routers: 30, seed }).links;
  expect(linksOf(7)).toEqual(linksOf(7));
  expect(linksOf(7)).not.toEqual(linksOf(8));
});

it.each([1, 2, 3, 4, 5])('has loops, leaves and a good path everywhere with seed %i', (seed) => {
  const { nodes, links } = generateTopology({ routers: 30, seed });
  const good = links.filter((link) => Math.max(link.lossAToB, link.lossBToA) <= 0.03);
  expect(links.length).toBeGreaterThan(nodes.length + 3);
  expect(nodes.some(({ id }) => links.filter(({ a, b }) => a === id || b === id).length === 1)).toBe(true);
  expect(components({ nodes, links: good })).toHaveLength(1);
});

it.each([0, -1, 1.5, Number.NaN, MAX_ROUTERS + 1])('refuses %d routers', (routers) => {
  expect(() => generateTopology({ routers, seed: 1 })).toThrow(`from 1 to 5000, not ${routers}`);
});
