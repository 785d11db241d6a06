import type { JSX } from 'preact';
import { describeDuration } from '../../../core/duration.ts';
import type { LinkDetail } from '../../../nms/http/api.ts';
import { formatNumber, formatTick } from '../../format.ts';
import { flapCurveOf, linkStatesOf } from '../../history/outages.ts';
import { ticksOf } from '../../history/series.ts';
import { Strip, StripLegend } from '../../history/strip.tsx';
import type { Span } from '../../history/timeline.ts';
import { FlapMeter } from '../../ui/flap-meter.tsx';
import { Card } from '../../ui/surfaces.tsx';

const SLOTS = 60;
const MAX_TICKS = 5;
const HEADROOM = 1.15;

/** The strip and the score share one time axis, so each drop stands over the step that it caused. */
export function Stability({ link, span }: { link: LinkDetail; span: Span }): JSX.Element {
  const { penalty, halfLifeMs } = link.flap;
  return (
    <Card title="Stability" actions={<StripLegend states={['symmetric', 'down']} />}>
      <div class="card-body">
        <Strip span={span} states={linkStatesOf(link, span)} slots={SLOTS} />
        <figure class="chart">
          <figcaption>
            <h3>Flap score</h3>
            <FlapMeter score={link.flapScore} flapping={link.flapping} />
            <p class="detail">
              Each drop adds {formatNumber(penalty)}, and the score halves every {describeDuration(halfLifeMs)}.{' '}
              {outlookOf(link)}
            </p>
          </figcaption>
          <FlapCurve link={link} span={span} />
        </figure>
      </div>
    </Card>
  );
}

function outlookOf({ flapping, flapScore, flap: { halfLifeMs, clearBelow } }: LinkDetail): string {
  if (!flapping || flapScore <= clearBelow) return '';
  return `With no further drop, the alert clears in ${describeDuration(halfLifeMs * Math.log2(flapScore / clearBelow))}.`;
}

function FlapCurve({ link, span }: { link: LinkDetail; span: Span }): JSX.Element {
  const { openAbove, clearBelow } = link.flap;
  const curve = flapCurveOf(link, span);
  const peak = Math.max(0, ...curve.map(({ y }) => y));
  const xOf = (timeMs: number): number => (100 * (timeMs - span.fromMs)) / (span.toMs - span.fromMs);
  const yOf = (score: number): number => 100 - (100 * score) / (HEADROOM * Math.max(peak, openAbove));
  const points = curve.map(({ x, y }) => `${xOf(x).toFixed(2)},${yOf(y).toFixed(2)}`).join(' ');
  const { stepMs, timesMs } = ticksOf(span.fromMs, span.toMs, MAX_TICKS);
  return (
    <div class={`flap-curve tone-${link.flapping ? 'warn' : 'neutral'}`}>
      <svg
        viewBox="0 0 100 100"
        preserveAspectRatio="none"
        role="img"
        aria-label={`The flap score over time. Its peak is ${formatNumber(Math.round(peak))}.`}
      >
        <polygon points={`0,100 ${points} 100,100`} />
        <polyline points={points} />
      </svg>
      <p class="threshold opens" style={{ top: `${yOf(openAbove)}%` }}>
        <span>An alert opens above {formatNumber(openAbove)}</span>
      </p>
      <p class="threshold" style={{ top: `${yOf(clearBelow)}%` }}>
        <span>It clears below {formatNumber(clearBelow)}</span>
      </p>
      {timesMs
        .filter((timeMs) => Math.abs(xOf(timeMs) - 50) < 43)
        .map((timeMs) => (
          <span key={timeMs} class="tick detail" style={{ left: `${xOf(timeMs)}%` }} aria-hidden="true">
            {formatTick(timeMs, stepMs)}
          </span>
        ))}
    </div>
  );
}
