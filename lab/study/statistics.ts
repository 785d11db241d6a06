export interface Estimate {
  readonly count: number;
  readonly mean: number;
  /** Half the width of the 95% confidence interval. One value gives none. */
  readonly margin: number | undefined;
}

const CONFIDENCE = 0.95;

/** By Student's t. What is not a number, such as the delay of a run without an answer, is left out. */
export function estimate(values: readonly number[]): Estimate | undefined {
  const known = values.filter(Number.isFinite);
  const count = known.length;
  if (count === 0) return undefined;
  const mean = sum(known) / count;
  if (count === 1) return { count, mean, margin: undefined };
  const variance = sum(known.map((value) => (value - mean) ** 2)) / (count - 1);
  return { count, mean, margin: criticalT(count - 1) * Math.sqrt(variance / count) };
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** By bisection on the angle θ, where t = √freedom · tan θ. */
export function criticalT(freedom: number): number {
  let [low, high] = [0, Math.PI / 2];
  while (high - low > 1e-12) {
    const angle = (low + high) / 2;
    if (chanceWithin(angle, freedom) < CONFIDENCE) low = angle;
    else high = angle;
  }
  return Math.sqrt(freedom) * Math.tan(low);
}

/** For whole degrees of freedom, the distribution is a finite series in cos θ. */
function chanceWithin(angle: number, freedom: number): number {
  const [isOdd, cosine] = [freedom % 2 === 1, Math.cos(angle)];
  let series = 0;
  for (let power = isOdd ? 1 : 0, term = cosine ** power; power < freedom - 1; power += 2) {
    series += term;
    term *= (cosine ** 2 * (power + 1)) / (power + 2);
  }
  const part = Math.sin(angle) * series;
  return isOdd ? (2 / Math.PI) * (angle + part) : part;
}
