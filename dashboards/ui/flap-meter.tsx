import type { JSX } from 'preact';
import { useStatus } from '../data/api.ts';
import { formatNumber } from '../format.ts';

/** A flap score against the score at which an alert opens, which is the notch halfway along. */
export function FlapMeter({ score, flapping }: { score: number; flapping: boolean }): JSX.Element | null {
  const flap = useStatus().data?.flap;
  if (!flap) return null;
  const text = formatNumber(Math.round(score));
  const label = `Flap score ${text}. An alert opens above ${formatNumber(flap.openAbove)}.`;
  return (
    <span class={`flap-meter tone-${flapping ? 'warn' : 'neutral'}`} role="img" aria-label={label} title={label}>
      <span class="flap-track">
        <span style={{ width: `${Math.min(100, (50 * score) / flap.openAbove)}%` }} />
      </span>
      <span>{text}</span>
    </span>
  );
}
