import type { JSX } from 'preact';
import { countOf, formatShare, formatTime } from '../format.ts';
import { NEIGHBOR_STATES } from '../ui/state-badges.tsx';
import { type Span, type StateSpan, slotsOf, uptimeOf } from './timeline.ts';

const SLOTS = 48;
const STATES: readonly StateSpan['state'][] = ['symmetric', 'asymmetric', 'down', 'unknown'];

const labelOf = (state: StateSpan['state']): string => (state === 'unknown' ? 'No data' : NEIGHBOR_STATES[state].label);

/** When a link was up and down. The states differ in height as well as in color. */
export function Strip({
  span,
  states,
  slots = SLOTS,
}: {
  span: Span;
  states: readonly StateSpan[];
  slots?: number;
}): JSX.Element {
  const { share, drops } = uptimeOf(states);
  const uptime = share === undefined ? 'No data' : `Up ${formatShare(share)} · ${countOf(drops, 'drop')}`;
  return (
    <div class="strip">
      <span class="detail">{uptime}</span>
      <div class="strip-slots" aria-hidden="true">
        {slotsOf(span, states, slots).map(({ fromMs, state }, index) => (
          <span key={index} class={`slot ${state}`} title={`${formatTime(fromMs, span.toMs)}: ${labelOf(state)}`} />
        ))}
      </div>
    </div>
  );
}

export function StripAxis({ span: { fromMs, toMs } }: { span: Span }): JSX.Element {
  return (
    <p class="strip-axis detail">
      <span>{formatTime(fromMs, toMs)}</span> <span>{formatTime(toMs, toMs)}</span>
    </p>
  );
}

export function StripLegend({ states = STATES }: { states?: typeof STATES }): JSX.Element {
  return (
    <div class="legend" aria-hidden="true">
      <ul>
        {states.map((state) => (
          <li key={state}>
            <span class={`slot ${state}`} /> {labelOf(state)}
          </li>
        ))}
      </ul>
    </div>
  );
}
