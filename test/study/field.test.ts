import { describe, expect, it } from 'vitest';
import { routerMesh } from '../../lab/routers.ts';
import { Field, HOME, LEG_MS, RANGE_M, SIDE_M } from '../../lab/study/field.ts';
import { criticalT, estimate } from '../../lab/study/statistics.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

describe('the field', () => {
  it('keeps the manager in the centre, and the walkers inside and at their speed', () => {
    const field = new Field({ routers: 10, speed: 20, seed: 1 });
    const track = Array.from({ length: 600 }, (_, second) => field.placesAt(1000 * second));
    expect(new Set(track.map(([{ x, y }]) => `${x} ${y}`))).toEqual(new Set(['500 500']));
    expect(track.flat().filter(({ x, y }) => Math.min(x, y) < 0 || Math.max(x, y) > SIDE_M)).toEqual([]);
    const steps = track
      .slice(1)
      .flatMap((places, at) => places.slice(1).map((to, n) => distance(track[at][n + 1], to)));
    expect(Math.max(...steps)).toBeCloseTo(20);
    // Only a bounce shortens a step.
    expect(steps.filter((metres) => metres > 19.999).length / steps.length).toBeGreaterThan(0.95);
  });

  it('leaves the walkers evenly spread', () => {
    const field = new Field({ routers: 100, speed: 30, seed: 2 });
    const places = Array.from({ length: 40 }, (_, n) => field.placesAt(5 * n * LEG_MS).slice(1)).flat();
    const central = places.filter(({ x, y }) => Math.abs(x - 500) < 250 && Math.abs(y - 500) < 250);
    expect(central.length / places.length).toBeCloseTo(0.25, 1);
  });

  it('has a link wherever two routers are in range, as they move', () => {
    const layout = { routers: 6, speed: 30, seed: 3 };
    const [field, twin, clock] = [new Field(layout), new Field(layout), new VirtualClock()];
    const mesh = routerMesh({ topology: field.topology, home: HOME, clock, seed: 1 });
    field.drive(mesh);
    const seen = new Set();
    for (let timeMs = 0; timeMs < 30_000; timeMs += 3000) {
      clock.runUntil(timeMs);
      const places = twin.placesAt(timeMs);
      const pairs = places.flatMap((_, a) => places.flatMap((_, b) => (a === b ? [] : [[a, b]])));
      const links = pairs.filter(([a, b]) => mesh.medium.channel(mesh.addresses[a], mesh.addresses[b]).state === 'up');
      expect(links).toEqual(pairs.filter(([a, b]) => distance(places[a], places[b]) <= RANGE_M));
      seen.add(`${links}`);
    }
    expect(seen.size).toBeGreaterThan(3);
  });
});

describe('statistics', () => {
  it("has the printed tables' values of Student's t", () => {
    const values = [1, 2, 3, 4, 9, 30, 1000].map((freedom) => criticalT(freedom).toFixed(3));
    expect(values).toEqual(['12.706', '4.303', '3.182', '2.776', '2.262', '2.042', '1.962']);
  });

  it('leaves out what is unknown, and gives one value no interval', () => {
    expect(estimate([1, Number.NaN, 2, 3])).toEqual({ count: 3, mean: 2, margin: expect.closeTo(4.303 / 3 ** 0.5, 3) });
    expect(estimate([7])).toEqual({ count: 1, mean: 7, margin: undefined });
    expect(estimate([Number.NaN])).toBeUndefined();
  });
});
