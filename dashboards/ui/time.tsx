import type { JSX } from 'preact';
import { describeDuration } from '../../core/duration.ts';
import { serverNowMs, useNow } from '../data/clock.ts';
import { formatAge, formatExactTime, formatFullTime, formatTime } from '../format.ts';

function Time({ at, text }: { at: string; text: string }): JSX.Element {
  return (
    <time dateTime={at} title={formatFullTime(Date.parse(at))}>
      {text}
    </time>
  );
}

/** "14:05" */
export function At({ at }: { at: string }): JSX.Element {
  return <Time at={at} text={formatTime(Date.parse(at), serverNowMs())} />;
}

/** "14:05:30" */
export function Exactly({ at }: { at: string }): JSX.Element {
  return <Time at={at} text={formatExactTime(Date.parse(at), serverNowMs())} />;
}

/** "5 minutes ago" */
export function Ago({ at }: { at: string }): JSX.Element {
  return <Time at={at} text={formatAge(useNow() - Date.parse(at))} />;
}

/** "5 minutes" */
export function Elapsed({ since }: { since: string }): JSX.Element {
  return <Time at={since} text={describeDuration(useNow() - Date.parse(since))} />;
}
