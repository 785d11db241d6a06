import { describe, expect, it } from 'vitest';
import type { Address } from '../core/address.ts';
import { Signal } from '../core/signal.ts';
import { at, meshOf } from '../test/support/meshes.ts';
import { flap, scriptUnstableLinks } from './scenario.ts';
import { generateTopology } from './topology/generate.ts';
import { components } from './topology/graph.ts';
import { VirtualClock } from './virtual-clock.ts';

function newStage() {
  const clock = new VirtualClock();
  const linkSet = new Signal<[Address, Address]>();
  const done: string[] = [];
  const setLink = (a: Address, b: Address, state: string) => {
    done.push(`${clock.now()} ${state}`);
    linkSet.emit(a, b);
  };
  return { clock, linkSet, setLink, done };
}

describe('a flapping link', () => {
  it('breaks as often as it is told to, and ends up mended', () => {
    const stage = newStage();
    flap(stage, at(1), at(2), { firstMs: 5, downMs: 10, upMs: 100, times: 2 });
    stage.clock.runFor(1000);
    expect(stage.done).toEqual(['5 down', '15 up', '115 down', '125 up']);
  });

  it('is left alone once someone else has set it', () => {
    const stage = newStage();
    flap(stage, at(1), at(2), { downMs: 10, upMs: 100 });
    stage.clock.at(5, () => stage.setLink(at(1), at(3), 'other'));
    stage.clock.at(50, () => stage.setLink(at(2), at(1), 'by hand'));
    stage.clock.runFor(1000);
    expect(stage.done).toEqual(['0 down', '5 other', '10 up', '50 by hand']);
  });
});

describe('the unstable links', () => {
  it.each([1, 2, 3, 4, 5])('of generated mesh %d share no router and cut nobody off', (seed) => {
    const topology = generateTopology({ routers: 30, seed });
    const chosen = scriptUnstableLinks(newStage(), topology, seed).map((ends) => ends.join());
    expect(new Set(chosen.join().split(',')).size).toBe(6);
    const links = topology.links.filter(({ a, b }) => !chosen.includes(`${a},${b}`));
    expect(links).toHaveLength(topology.links.length - 3);
    expect(components({ nodes: topology.nodes, links })).toHaveLength(1);
  });

  it('of a tree are one link to a leaf, and a lone router has none', () => {
    const [ends, ...others] = scriptUnstableLinks(newStage(), meshOf('1-2 2-3 3-4 4-5 5-6'), 1);
    expect(['10.0.0.1,10.0.0.2', '10.0.0.5,10.0.0.6']).toContain(ends?.join());
    expect(others).toEqual([]);
    expect(scriptUnstableLinks(newStage(), meshOf('1'), 1)).toEqual([]);
  });
});
