/** Time values and Time TLVs (RFC 5497), with C = 1/1024 s as NHDP and OLSRv2 propose. */

export const INTERVAL_TIME = 0;
export const VALIDITY_TIME = 1;

const C_MS = 1000 / 1024;
const TIMES_MS = Array.from({ length: 256 }, (_, code) => (1 + (code & 7) / 8) * 2 ** (code >> 3) * C_MS);

/** About 45 days. */
export const MAX_TIME_MS: number = decodeTime(255);

/** §5: the code of the least time that is not less than `ms`; the greatest code for anything above MAX_TIME_MS. */
export function encodeTime(ms: number): number {
  const code = TIMES_MS.findIndex((timeMs) => timeMs >= ms);
  return code < 0 ? 255 : code;
}

export function decodeTime(code: number): number {
  return TIMES_MS[code & 0xff] as number;
}

/** §6: the time that a <time-data> gives at `hopCount` hops from the originator. Undefined if it is malformed. */
export function decodeTimeValue(value: Uint8Array, hopCount: number): number | undefined {
  if (value.length % 2 === 0) return undefined;
  let code = value[value.length - 1] as number;
  let nextHops = 255;
  for (let index = value.length - 2; index > 0; index -= 2) {
    const hops = value[index] as number;
    if (hops >= nextHops) return undefined;
    if (hopCount <= hops) code = value[index - 1] as number;
    nextHops = hops;
  }
  return decodeTime(code);
}

/** §6: `upToHops` must rise strictly, and stay below 255. */
export function encodeTimeValue(steps: readonly { upToHops: number; ms: number }[], defaultMs: number): Uint8Array {
  if (steps.some(({ upToHops }, index) => upToHops < 0 || upToHops >= (steps[index + 1]?.upToHops ?? 255))) {
    throw new RangeError(`hop counts must rise from 0 to 254, not ${steps.map(({ upToHops }) => upToHops).join(', ')}`);
  }
  return Uint8Array.from([...steps.flatMap(({ upToHops, ms }) => [encodeTime(ms), upToHops]), encodeTime(defaultMs)]);
}
