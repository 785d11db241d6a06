import { flap } from '../../../lab/scenario.ts';
import { at, meshOf, startLab } from '../../support/lab.ts';

/** A chain whose far link breaks five times in the first three minutes. Every run of it is the same. */
export function restlessChain() {
  const lab = startLab(meshOf('1-2 2-3'), { home: at(1) });
  lab.clock.runFor(10_000);
  flap(lab.mesh, at(2), at(3), { downMs: 12_000, upMs: 18_000, times: 5 });
  return lab;
}
