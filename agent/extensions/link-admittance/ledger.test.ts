import { expect, it } from 'vitest';
import { Address } from '../../../core/address.ts';
import { VirtualClock } from '../../../lab/virtual-clock.ts';
import { LIMITS } from '../../limits.ts';
import type { RouterAdmittance } from '../router-admittance/router-admittance.ts';
import type { Protection } from '../security/protection.ts';
import { Ledger } from './ledger.ts';

const at = (n: number) => Address.of(Uint8Array.of(10, 0, n >> 8, n & 255));

it.each([
  [LIMITS.advertisingRouters, 1],
  [100, LIMITS.topologyTuples / 100],
])('has room for %i routers with %i unsigned links each, and gives further links no grace', (holders, links) => {
  const clock = new VirtualClock();
  let refusals = 0;
  const protection = { mode: 'tolerant', judge: () => void refusals++ } as unknown as Protection;
  const ledger = new Ledger(clock, {} as RouterAdmittance, protection);
  const listed = Array.from({ length: links }, (_, n) => at(n));
  const hear = (holder: number) => {
    const admits = ledger.read(at(holder), { type: 1, addressLength: 4, tlvs: [], addresses: [] }, 15_000);
    return listed.every((address) => admits(address, true));
  };
  for (let holder = 0; holder < holders; holder++) hear(holder);
  expect(refusals).toBe(0);
  expect([hear(holders), refusals]).toEqual([true, links]);
  clock.runFor(60_000);
  expect([hear(holders), refusals]).toEqual([true, links]);
});
