/** The faults of a long run, planned in rounds of six hours. Each round ends with a calm hour. */
import { type Random, randomBelow } from '../../core/random.ts';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const ROUND_MS = 6 * HOUR;
export const ROUNDS_PER_DAY = DAY / ROUND_MS;
const CALM_MS = HOUR;

/** The NMS is at 1. Routers 1 and 3 never restart, so that whatever they leak adds up. */
export const LINKS = '1-2:0.02 2-3:0.12 3-1:0.02 3-4:0.05 4-5:0.02';
export const RESIDENTS = [1, 2, 3, 4, 5];
export const VISITORS_PER_ROUND = 2;
/** The routers whose neighbor each visitor becomes. */
export const HOSTS = [2, 3];
const FIRST_VISITOR = 10;

const BRIDGE = [3, 4] as const;
const FAR_LINK = [4, 5] as const;
const ANY_LINK = [[1, 2], [2, 3], [3, 1], BRIDGE, FAR_LINK] as const;

export interface Span {
  readonly fromMs: number;
  readonly toMs: number;
}

/** A `cut` that `overflows` lasts longer than the logs behind it. A `visit` is all the time that its router ever runs. */
export type Fault = Span &
  (
    | { readonly kind: 'cut'; readonly link: readonly [number, number]; readonly overflows?: readonly number[] }
    | { readonly kind: 'loss'; readonly link: readonly [number, number]; readonly loss: number }
    | { readonly kind: 'off' | 'visit'; readonly router: number }
    | { readonly kind: 'nms-off' }
  );

export interface Round {
  readonly number: number;
  /** The round whose kinds of fault it has. */
  readonly likeRound: number;
  /** How many times slower than by default the protocols run. Faults are that much longer, and fewer. */
  readonly pace: number;
  readonly restartsNms: boolean;
}

export function visitorsOf(round: number): number[] {
  return Array.from({ length: VISITORS_PER_ROUND }, (_, n) => FIRST_VISITOR + round * VISITORS_PER_ROUND + n);
}

export function planRound({ number, likeRound, pace, restartsNms }: Round, random: Random): Fault[] {
  const [startMs, endMs] = [number * ROUND_MS, (number + 1) * ROUND_MS - CALM_MS];
  const pick = <T>(items: readonly T[]): T => items[randomBelow(random, items.length)] as T;
  const between = (leastMs: number, mostMs: number): number => Math.round(leastMs + (mostMs - leastMs) * random());
  const sometime = (): number => between(startMs, endMs - HOUR / 2);
  const series = (fromMs: number, times: number, [leastMs, mostMs]: [number, number], pauseMs: number): Span[] => {
    let atMs = fromMs;
    return Array.from({ length: times }, () => {
      const span = { fromMs: atMs, toMs: atMs + pace * between(leastMs, mostMs) };
      atMs = span.toMs + pace * between(pauseMs / 2, pauseMs);
      return span;
    });
  };
  const cuts = (link: readonly [number, number], spans: Span[]): Fault[] =>
    spans.map((span) => ({ ...span, kind: 'cut', link }));
  const offs = (router: number, spans: Span[]): Fault[] => spans.map((span) => ({ ...span, kind: 'off', router }));
  const once = (leastMs: number, mostMs: number): Span[] => series(sometime(), 1, [leastMs, mostMs], 0);
  const troubles: (() => Fault[])[] = [
    () => cuts(pick(ANY_LINK), series(sometime(), between(3, 8), [8 * SECOND, 25 * SECOND], 40 * SECOND)),
    () => cuts(BRIDGE, once(MINUTE, 10 * MINUTE)),
    () => offs(pick([2, 4, 5]), once(0, 2 * MINUTE)),
    () => offs(pick([2, 4, 5]), series(sometime(), between(3, 5), [SECOND, 12 * SECOND], 30 * SECOND)),
    () => once(MINUTE, 5 * MINUTE).map((span) => ({ ...span, kind: 'loss', link: pick(ANY_LINK), loss: 0.5 })),
  ];

  const length = Math.max(2, Math.ceil(30 / pace));
  const faults = Array.from({ length }, (_, n) => troubles[(2 * likeRound + n) % troubles.length]?.() ?? []).flat();
  for (const router of visitorsOf(number)) {
    const fromMs = sometime();
    faults.push({ kind: 'visit', router, fromMs, toMs: fromMs + between(MINUTE, HOUR) });
  }
  if (number % ROUNDS_PER_DAY === 1) {
    faults.push({ kind: 'cut', link: BRIDGE, overflows: FAR_LINK, fromMs: startMs, toMs: endMs - HOUR / 2 });
    faults.push(...cuts(FAR_LINK, series(startMs, 240 / pace, [10 * SECOND, 20 * SECOND], 40 * SECOND)));
  }
  if (restartsNms) faults.push(...once(0, 20 * MINUTE).map((span): Fault => ({ ...span, kind: 'nms-off' })));
  return faults.filter(({ fromMs }) => fromMs < endMs).map((one) => ({ ...one, toMs: Math.min(one.toMs, endMs) }));
}
