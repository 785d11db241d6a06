import { expect, it } from 'vitest';
import { at, meshOf } from '../test/support/meshes.ts';
import { Controls } from './controls.ts';
import { routerMesh } from './routers.ts';
import { VirtualClock } from './virtual-clock.ts';

function start() {
  const clock = new VirtualClock();
  const mesh = routerMesh({ topology: meshOf('1-2 2-3 3-1'), clock, seed: 1 });
  clock.runFor(10_000);
  return { clock, mesh, controls: new Controls(mesh) };
}

it('flaps a link so that its ends notice three losses within a minute, until it is mended', () => {
  const { clock, mesh, controls } = start();
  const losses = () =>
    mesh.log.of('neighbor').filter(({ router, state }) => router === at(1) && state === 'down').length;
  controls.setLink(at(2), at(1), 'flapping');
  clock.runFor(55_000);
  expect([losses(), controls.faults().links]).toEqual([3, [{ a: at(1), b: at(2), state: 'flapping' }]]);
  controls.setLink(at(1), at(2), 'up');
  clock.runFor(120_000);
  expect([losses(), controls.faults().links]).toEqual([3, []]);
});

it('lists what is broken, and refuses what is not there', () => {
  const { controls } = start();
  controls.setLink(at(2), at(3), 'down');
  controls.setRouter(at(1), 'stopped');
  expect(() => controls.setLink(at(1), at(9), 'flapping')).toThrow('no router 10.0.0.9');
  expect(controls.faults()).toEqual({ links: [{ a: at(2), b: at(3), state: 'down' }], stoppedRouters: [at(1)] });
  controls.setRouter(at(1), 'running');
  expect(controls.faults().stoppedRouters).toEqual([]);
});
