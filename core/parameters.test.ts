import { expect, it } from 'vitest';
import { findParameterFault } from './parameter-check.ts';
import { interfaceParameters, LONGEST_TIME_MS, routerParameters } from './parameters.ts';

it('has the values that RFC 6130 §15 and RFC 7181 §20 propose', () => {
  expect(Object.values(interfaceParameters({}))).toEqual([2000, 500, 2000, 6000, 6000, 1, 0, 1, false, 500, 500]);
  expect(Object.values(routerParameters({}, []))).toEqual([
    6000, 6000, 30_000, 5000, 1250, 15_000, 15_000, 30_000, 30_000, 30_000, 500, 500, 500, 255, 7, 7, 0,
  ]);
});

it('lets what nobody has set follow HELLO_INTERVAL, on that interface alone', () => {
  const settings = { interfaces: { wlan0: { helloIntervalMs: 4000 } } };
  expect(interfaceParameters(settings, 'wlan0')).toMatchObject({ refreshIntervalMs: 4000, hHoldTimeMs: 12_000 });
  expect(interfaceParameters(settings, 'constructor').helloIntervalMs).toBe(2000);
  expect(routerParameters(settings, ['wlan0', 'eth0'])).toMatchObject({ nHoldTimeMs: 12_000, tpMaxJitterMs: 500 });
});

it.each([50, 51, 333, 4000, 60_000, LONGEST_TIME_MS])('accepts %i ms alone for either interval', (ms) => {
  expect(findParameterFault({ allInterfaces: { helloIntervalMs: ms } })).toBeUndefined();
  expect(findParameterFault({ router: { tcIntervalMs: ms } })).toBeUndefined();
});

it.each([
  [{ allInterfaces: { helloIntervalMs: 0 } }, 'range', 'HELLO_INTERVAL (0 ms) must be from 50 ms'],
  [{ allInterfaces: { hystAccept: Number.NaN } }, 'range', 'HYST_ACCEPT (NaN)'],
  [{ router: { tcHopLimit: 1 } }, 'range', 'TC_HOP_LIMIT (1) must be from 2 to 255'],
  [
    { allInterfaces: { helloIntervalMs: 4000, refreshIntervalMs: 3000 } },
    'conflict',
    'exceed REFRESH_INTERVAL (3000 ms)',
  ],
  [{ allInterfaces: { hpMaxJitterMs: 1500 } }, 'conflict', 'may not exceed half of HELLO_INTERVAL'],
  [{ allInterfaces: { htMaxJitterMs: 600 } }, 'conflict', 'may not exceed HELLO_MIN_INTERVAL'],
  [{ allInterfaces: { hystAccept: 0.3, hystReject: 0.4 } }, 'conflict', 'HYST_REJECT (0.4) may not exceed'],
  [{ allInterfaces: { initialPending: true } }, 'conflict', 'INITIAL_PENDING needs'],
  [
    { allInterfaces: { initialPending: false, initialQuality: 0, hystReject: 0.1 } },
    'conflict',
    'needs INITIAL_PENDING',
  ],
  [{ router: { tHoldTimeMs: 4000 } }, 'conflict', 'TC_INTERVAL (5000 ms) may not exceed T_HOLD_TIME'],
])('refuses %j', (settings, kind, text) => {
  expect(findParameterFault(settings)).toMatchObject({ kind, message: expect.stringContaining(text) });
});
