/** Uniform in [0, 1), like Math.random. Not for secrets. */
export type Random = () => number;

/** A repeatable generator. Each `stream` of one seed is independent, so one user's draws never shift another's. */
export function seededRandom(seed: number, stream = ''): Random {
  let state = 0x811c9dc5;
  for (const character of `${seed}/${stream}`) state = mix(state ^ (character.codePointAt(0) ?? 0));
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return (mix(state) >>> 0) / 2 ** 32;
  };
}

/** An integer in [0, bound). */
export function randomBelow(random: Random, bound: number): number {
  return Math.floor(random() * bound);
}

// The multipliers are those of MurmurHash3's finalizer.
function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
