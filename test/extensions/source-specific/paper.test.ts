import { expect, it } from 'vitest';
import { routerMesh } from '../../../lab/routers.ts';
import { filteringGateways, sendOutward } from '../../../lab/scenarios/source-specific.ts';
import { VirtualClock } from '../../../lab/virtual-clock.ts';

/** With 1 to 5 gateways, as shares of what was sent. */
function outcomes(bySource: boolean) {
  const scenario = filteringGateways(1, bySource);
  const clock = new VirtualClock();
  const mesh = routerMesh({ ...scenario, clock, seed: 1 });
  clock.runFor(7000);
  return [1, 2, 3, 4, 5].map((gateways) => {
    if (gateways > 1) scenario.addGateway(mesh);
    clock.runFor(3000);
    const delivery = sendOutward(mesh, scenario, gateways, 1);
    clock.runFor(100);
    return { delivered: delivery.delivered / delivery.sent, filtered: delivery.filtered / delivery.sent };
  });
}

it('loses more packets with each filtering gateway, if routers look at the destination alone', () => {
  expect(outcomes(false)).toEqual([1, 2, 3, 4, 5].map((n) => ({ delivered: 1 / n, filtered: (n - 1) / n })));
});

it('loses none with source-specific routing', () => {
  expect(outcomes(true)).toEqual(Array(5).fill({ delivered: 1, filtered: 0 }));
});

it('refuses a number of gateways that the scenario does not have', () => {
  expect(() => filteringGateways(6, true)).toThrow('from 1 to 5, not 6');
});
