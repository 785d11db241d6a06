/**
 * A report's time: the last so long (`range`), all since a moment (`from`), or a fixed stretch (`from` and `to`), which
 * is what a zoom makes.
 */
import { serverNowMs } from '../../data/clock.ts';
import { useRange } from '../../history/range.tsx';
import type { Span } from '../../history/timeline.ts';
import { hrefWith, navigate, useUrl } from '../../shell/navigation.ts';

export interface Period {
  readonly rangeMs: number;
  readonly fromMs?: number;
  /** Without it, the report grows with time. */
  readonly toMs?: number;
}

export const SHORTEST_MS = 60_000;
export const LONGEST_MS = 400 * 86_400_000;

export const iso = (timeMs: number): string => new Date(timeMs).toISOString();

export function usePeriod(): Period {
  const query = useUrl().searchParams;
  const { rangeMs } = useRange();
  const [fromMs, toMs] = [Date.parse(query.get('from') ?? ''), Date.parse(query.get('to') ?? '')];
  if (fromMs < toMs) return { rangeMs, fromMs, toMs };
  return fromMs < serverNowMs() ? { rangeMs, fromMs } : { rangeMs };
}

export function spanOf({ rangeMs, fromMs, toMs = serverNowMs() }: Period): Span {
  return { fromMs: fromMs ?? toMs - rangeMs, toMs };
}

/** Keeps the middle where it can, and never shows the future. */
export function show({ fromMs, toMs }: Span): void {
  const lengthMs = Math.min(LONGEST_MS, Math.max(SHORTEST_MS, toMs - fromMs));
  const endMs = Math.min(serverNowMs(), (fromMs + toMs + lengthMs) / 2);
  const [from, to] = [endMs - lengthMs, endMs].map((timeMs) => iso(Math.round(timeMs / 1000) * 1000));
  navigate(hrefWith({ from, to }));
}

export function spanOfReply({ from, to }: { from: string; to: string }): Span {
  return { fromMs: Date.parse(from), toMs: Date.parse(to) };
}
