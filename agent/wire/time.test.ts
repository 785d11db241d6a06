import { describe, expect, it } from 'vitest';
import { decodeTime, decodeTimeValue, encodeTime, encodeTimeValue, MAX_TIME_MS } from './time.ts';

describe('time codes', () => {
  it.each([
    [1000, 0x50],
    [2000, 0x58],
    [6000, 0x64],
    [20_000, 0x72],
  ])('%d ms is exactly code %d', (ms, code) => {
    expect(encodeTime(ms)).toBe(code);
    expect(decodeTime(code)).toBe(ms);
  });

  it('rounds up to the next code', () => {
    for (let code = 0; code < 255; code++) {
      expect(encodeTime(decodeTime(code))).toBe(code);
      expect(encodeTime(decodeTime(code) + 0.001)).toBe(code + 1);
    }
  });

  it('clamps what cannot be represented', () => {
    expect(MAX_TIME_MS).toBe((15 * 2 ** 28 * 1000) / 1024);
    expect([0, 2 * MAX_TIME_MS, Infinity].map(encodeTime)).toEqual([0, 255, 255]);
  });
});

describe('time values', () => {
  const near = { upToHops: 2, ms: 1000 };
  const far = { upToHops: 4, ms: 2000 };

  it('depend on the hop count', () => {
    const value = encodeTimeValue([near, far], 6000);
    expect([...value]).toEqual([0x50, 2, 0x58, 4, 0x64]);
    expect([1, 2, 3, 4, 5, 255].map((hops) => decodeTimeValue(value, hops))).toEqual([1e3, 1e3, 2e3, 2e3, 6e3, 6e3]);
  });

  it.each([[[]], [[0x50, 2]], [[0x50, 255, 0x58]], [[0x50, 3, 0x58, 3, 0x64]], [[0x50, 4, 0x58, 2, 0x64]]])(
    'are malformed as %j',
    (octets) => expect(decodeTimeValue(Uint8Array.from(octets), 1)).toBeUndefined(),
  );

  it('are never written with falling hop counts', () => {
    expect(() => encodeTimeValue([far, near], 6000)).toThrow('must rise');
  });
});
