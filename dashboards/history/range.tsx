import type { JSX } from 'preact';
import { useStatus } from '../data/api.ts';
import { hrefWith, navigate, useChoice } from '../shell/navigation.ts';
import { Tabs } from '../ui/controls.tsx';

const HOUR_MS = 3_600_000;
const RANGES = {
  '15m': { label: '15 min', rangeMs: HOUR_MS / 4 },
  '1h': { label: '1 hour', rangeMs: HOUR_MS },
  '6h': { label: '6 hours', rangeMs: 6 * HOUR_MS },
  '1d': { label: 'Day', rangeMs: 24 * HOUR_MS },
  '7d': { label: 'Week', rangeMs: 7 * 24 * HOUR_MS },
};
const NAMES = Object.keys(RANGES) as (keyof typeof RANGES)[];
const POLLS_BY_DEFAULT = 100;

/** How far back the view looks: as the URL says, or else far enough to hold a chart's worth of polls. */
export function useRange(): { label: string; rangeMs: number } {
  const wantedMs = POLLS_BY_DEFAULT * (useStatus().data?.pollIntervalMs ?? 0);
  return RANGES[useChoice('range', NAMES) ?? NAMES.find((name) => RANGES[name].rangeMs >= wantedMs) ?? '7d'];
}

export function RangeSelect(): JSX.Element {
  const current = useRange();
  return (
    <select
      class="input"
      aria-label="Time range"
      value={NAMES.find((name) => RANGES[name] === current)}
      onChange={(event) => navigate(hrefWith({ range: event.currentTarget.value }))}
    >
      {NAMES.map((name) => (
        <option key={name} value={name}>
          {RANGES[name].label}
        </option>
      ))}
    </select>
  );
}

export function RangeTabs(): JSX.Element {
  const current = useRange();
  const tabs = NAMES.map((range) => ({
    label: RANGES[range].label,
    href: hrefWith({ range }),
    isCurrent: RANGES[range] === current,
  }));
  return <Tabs label="Time range" tabs={tabs} />;
}
