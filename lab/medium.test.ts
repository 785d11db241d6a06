import { describe, expect, it } from 'vitest';
import { at, meshOf } from '../test/support/meshes.ts';
import { Medium } from './medium.ts';
import { VirtualClock } from './virtual-clock.ts';

const ROUNDS = 10_000;

function start(description: string, seed = 1) {
  const topology = meshOf(description);
  const clock = new VirtualClock();
  const medium = new Medium(topology, clock, seed);
  const heard: string[] = [];
  for (const { id, address } of topology.nodes) {
    medium.listen(address, (octets, source) => heard.push(`${source.octets[3]}>${id} ${octets[0]} at ${clock.now()}`));
  }
  const broadcast = (n: number, rounds = ROUNDS, length = 10) => {
    for (let round = 0; round < rounds; round++) medium.broadcast(at(n), new Uint8Array(length).fill(round));
    clock.runFor(100);
  };
  const unicast = (from: number, to: number, length = 10) => {
    let arrived = 0;
    for (let round = 0; round < ROUNDS; round++) medium.unicast(at(from), at(to), length, () => arrived++);
    clock.runFor(100);
    return arrived / ROUNDS;
  };
  const share = (hop: string) => heard.filter((line) => line.startsWith(hop)).length / ROUNDS;
  return { clock, medium, heard, broadcast, unicast, share };
}

describe('a broadcast', () => {
  it('reaches the neighbors alone, with the loss of each direction', () => {
    const { broadcast, share, medium } = start('1-2:0.3:0.6 1-3 3-4');
    broadcast(1);
    broadcast(2);
    expect(['1>2', '2>1', '1>3', '1>4', '1>1'].map(share)).toEqual([
      expect.closeTo(0.7, 1),
      expect.closeTo(0.4, 1),
      1,
      0,
      0,
    ]);
    expect(medium.traffic(at(1)).broadcast).toEqual({ packets: ROUNDS, octets: 10 * ROUNDS });
  });

  it('needs all of its fragments', () => {
    const { broadcast, share } = start('1-2:0.5');
    broadcast(1, ROUNDS, 1473);
    expect(share('1>2')).toBeCloseTo(0.25, 1);
  });

  it("takes its direction's delay, and never overtakes another", () => {
    const { medium, broadcast, heard } = start('1-2');
    medium.channel(at(1), at(2)).delayMs = 40;
    medium.broadcast(at(1), Uint8Array.of(9));
    medium.channel(at(1), at(2)).delayMs = 7;
    broadcast(1, 1);
    broadcast(1, 1);
    expect(heard).toEqual(['1>2 9 at 40', '1>2 0 at 40', '1>2 0 at 107']);
  });

  it('is lost the same way for the same seed, whatever unicast there is', () => {
    const [first, second, other] = [start('1-2:0.5', 1), start('1-2:0.5', 1), start('1-2:0.5', 2)];
    first.clock.runFor(100);
    other.clock.runFor(100);
    second.unicast(1, 2);
    for (const run of [first, second, other]) run.broadcast(1, 50);
    expect(second.heard).toEqual(first.heard);
    expect(other.heard).not.toEqual(first.heard);
  });
});

describe('a unicast', () => {
  it('gets seven attempts', () => {
    expect(start('1-2:0.8').unicast(1, 2)).toBeCloseTo(1 - 0.8 ** 7, 1);
  });

  it('is repeated when its acknowledgement is lost, and still arrives once', () => {
    const { unicast, medium } = start('1-2:0:0.5');
    expect(unicast(1, 2)).toBe(1);
    expect(medium.traffic(at(1)).unicast.packets / ROUNDS).toBeCloseTo(2, 1);
  });

  it('reaches neither a radio that is off nor one out of range', () => {
    const { unicast, medium } = start('1-2 2-3');
    medium.listen(at(2), undefined);
    expect([unicast(1, 2), unicast(1, 3)]).toEqual([0, 0]);
  });
});

it('carries nothing either way over a broken link, until it is mended', () => {
  const { medium, broadcast, unicast, share } = start('1-2');
  medium.setLink(at(2), at(1), 'down');
  broadcast(1);
  expect([share('1>2'), unicast(2, 1)]).toEqual([0, 0]);
  medium.setLink(at(1), at(2), 'up');
  expect(unicast(2, 1)).toBe(1);
});

it('names what the lab does not have', () => {
  const { medium } = start('1-2 2-3');
  expect(() => medium.setLink(at(1), at(3), 'down')).toThrow('no link between 10.0.0.1 and 10.0.0.3');
  expect(() => medium.setLink(at(1), at(9), 'down')).toThrow('no router 10.0.0.9');
});
