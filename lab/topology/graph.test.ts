import { expect, it } from 'vitest';
import { meshOf } from '../../test/support/meshes.ts';
import { nthAddress } from './addresses.ts';
import { components, homeOf, nearHome } from './graph.ts';

function mesh(ids, pairs, lossy = '') {
  return {
    nodes: [...ids].map((id, index) => ({ id, name: id, address: nthAddress('ipv4', index) })),
    links: pairs
      .split(' ')
      .map((pair) => ({ a: pair[0], b: pair[1], lossAToB: pair === lossy ? 0.5 : 0, lossBToA: 0 })),
  };
}

it('lists components largest first, in the order of the file', () => {
  const found = components(mesh('abcdef', 'bf ec ca'));
  expect(found.map((component) => component.map(({ id }) => id).join(''))).toEqual(['ace', 'bf', 'd']);
});

it('finds home in the largest component, though a smaller one has a busier router', () => {
  expect(homeOf(mesh('wxyzabcde', 'wx wy wz ab bc cd de')).id).toBe('b');
});

it('prefers the better links among routers with equally many', () => {
  expect(homeOf(mesh('abcd', 'ab bc cd', 'ab')).id).toBe('c');
});

it('cuts a mesh down to the routers nearest its home', () => {
  const { nodes, links } = nearHome(meshOf('1-2 2-3 3-4 4-5 4-6 5-6 7-8'), 5);
  expect(nodes.map(({ id }) => id)).toEqual(['2', '3', '4', '5', '6']);
  expect(links.map(({ a, b }) => a + b)).toEqual(['23', '34', '45', '46', '56']);
});
