/** A link's past, from its outages. */
import type { LinkDetail } from '../../nms/http/api.ts';
import type { Span, StateSpan } from './timeline.ts';

interface Score {
  readonly x: number;
  readonly y: number;
}

/** Outages this many half-lives before a range add less than a thousandth of the ceiling to the scores in it. */
export const REMEMBERED_HALF_LIVES = 10;
const CURVE_POINTS = 120;

export function linkStatesOf({ outages }: Pick<LinkDetail, 'outages'>, span: Span): StateSpan[] {
  const states: StateSpan[] = [];
  const lastUntil = (timeMs: number, state: StateSpan['state']): void => {
    const [fromMs, toMs] = [states.at(-1)?.toMs ?? span.fromMs, Math.min(timeMs, span.toMs)];
    if (toMs > fromMs) states.push({ fromMs, toMs, state });
  };
  for (const { lostAt, backAt } of outages.toReversed()) {
    lastUntil(Date.parse(lostAt), 'symmetric');
    // One that was over before it was noticed still shows.
    lastUntil(backAt ? Math.max(Date.parse(backAt), Date.parse(lostAt) + 1) : Infinity, 'down');
  }
  lastUntil(span.toMs, 'symmetric');
  return states;
}

/** The flap score over the span. Each loss gives two points at one time, before and after its penalty. */
export function flapCurveOf({ outages, flap }: Pick<LinkDetail, 'outages' | 'flap'>, { fromMs, toMs }: Span): Score[] {
  const evenMs = Array.from(
    { length: CURVE_POINTS + 1 },
    (_, index) => fromMs + ((toMs - fromMs) * index) / CURVE_POINTS,
  );
  const moments = [
    ...outages.map(({ lostAt }) => ({ x: Date.parse(lostAt), isLoss: true })),
    ...evenMs.map((x) => ({ x, isLoss: false })),
  ].sort((a, b) => a.x - b.x);
  const curve: Score[] = [];
  for (const { x, isLoss } of moments) {
    const before = curve.at(-1) ?? { x, y: 0 };
    const y = before.y * 2 ** ((before.x - x) / flap.halfLifeMs);
    curve.push({ x, y });
    if (isLoss) curve.push({ x, y: Math.min(flap.ceiling, y + flap.penalty) });
  }
  return curve.filter(({ x }) => x >= fromMs && x <= toMs);
}
