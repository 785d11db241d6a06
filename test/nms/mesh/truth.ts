import { expect } from 'vitest';
import type { Address } from '../../../core/address.ts';
import type { Lab } from '../../support/lab.ts';
import type { watch } from '../support.ts';

export type Watcher = Awaited<ReturnType<typeof watch>>;

/** A reply takes a few milliseconds for each hop. */
export const TOLERANCE_MS = 50;

/** Holds the NMS's account of a router's neighbors against the lab's log: the same events, in order, at the same times. */
export async function expectTrueEvents({ mesh }: Lab, nms: Watcher, router: Address) {
  const truth = mesh.log.of('neighbor').filter((entry) => entry.router === router);
  const events = await nms.events(router);
  for (const name of new Set([...truth, ...events].map(({ neighbor }) => `${neighbor}`))) {
    const real = truth.filter(({ neighbor }) => `${neighbor}` === name);
    const told = events.filter(({ neighbor }) => neighbor === name);
    expect(told.map(({ state }) => state)).toEqual(real.map(({ state }) => state));
    const errorsMs = told.map(({ at: time }, n) => Math.abs(Date.parse(time) - (real[n]?.wallTime ?? 0)));
    expect(Math.max(...errorsMs)).toBeLessThan(TOLERANCE_MS);
  }
  return events.length;
}
