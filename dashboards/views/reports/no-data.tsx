import { ChartColumn } from 'lucide-preact';
import type { JSX } from 'preact';
import { Empty } from '../../ui/surfaces.tsx';

export function NoData(): JSX.Element {
  return (
    <Empty icon={ChartColumn} title="No data for this time">
      Meshwarden has not collected it yet, got no answer, or no longer keeps this much detail.
    </Empty>
  );
}
