import { expect, it } from 'vitest';
import { routerMesh } from '../../lab/routers.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { at, meshOf } from '../../test/support/meshes.ts';
import { Drop } from '../drops.ts';
import { Log } from './log.ts';
import { narrateRouter } from './narrate.ts';

it('tells only once an hour that a neighbor sends a family which does not run here', () => {
  const [clock, lines] = [new VirtualClock(), []];
  const router = routerMesh({ clock, topology: meshOf('1'), seed: 1 }).router(at(1));
  narrateRouter(router, new Log('info', clock, (line) => lines.push(line)));
  for (let minute = 0; minute < 90; minute++) {
    router.dropped.emit(new Drop('wrong-family', 'addresses of 16 octets'), { name: 'wlan0' }, at(2));
    clock.runFor(60_000);
  }
  expect(lines.filter((line) => line.includes('wrong-family'))).toHaveLength(2);
});
