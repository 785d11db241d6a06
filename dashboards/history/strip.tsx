import type { JSX } from 'preact';
import type { Neighbor } from '../../nms/http/api.ts';
import { countOf, formatNumber, formatTime } from '../format.ts';
import { NEIGHBOR_STATES } from '../ui/state-badges.tsx';
import { type StateSpan, slotsOf, statesOf, type Timeline, uptimeOf } from './timeline.ts';

const SLOTS = 48;
const STATES: readonly StateSpan['state'][] = ['symmetric', 'asymmetric', 'down', 'unknown'];

const labelOf = (state: StateSpan['state']): string => (state === 'unknown' ? 'No data' : NEIGHBOR_STATES[state].label);

/** When a neighbor was up and down. The states differ in height as well as in color. */
export function Strip({ timeline, neighbor }: { timeline: Timeline; neighbor: Neighbor }): JSX.Element {
  const spans = statesOf(timeline, neighbor);
  const { share, drops } = uptimeOf(spans);
  // Rounded down: a link that dropped was not up 100% of the time.
  const uptime =
    share === undefined ? 'No data' : `Up ${formatNumber(Math.floor(share * 1000) / 10)}% · ${countOf(drops, 'drop')}`;
  return (
    <div class="strip">
      <span class="detail">{uptime}</span>
      <div class="strip-slots" aria-hidden="true">
        {slotsOf(timeline, spans, SLOTS).map(({ fromMs, state }, index) => (
          <span key={index} class={`slot ${state}`} title={`${formatTime(fromMs, timeline.toMs)}: ${labelOf(state)}`} />
        ))}
      </div>
    </div>
  );
}

export function StripAxis({ timeline: { fromMs, toMs } }: { timeline: Timeline }): JSX.Element {
  return (
    <p class="strip-axis detail">
      <span>{formatTime(fromMs, toMs)}</span> <span>{formatTime(toMs, toMs)}</span>
    </p>
  );
}

export function StripLegend(): JSX.Element {
  return (
    <div class="legend" aria-hidden="true">
      <ul>
        {STATES.map((state) => (
          <li key={state}>
            <span class={`slot ${state}`} /> {labelOf(state)}
          </li>
        ))}
      </ul>
    </div>
  );
}
