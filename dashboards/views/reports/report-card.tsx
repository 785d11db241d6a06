import { Download } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { hrefOf, useUrl } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { Card } from '../../ui/surfaces.tsx';
import { type Source, urlOf, useReport } from './data.ts';
import { usePeriod } from './period.ts';

interface Props<T> {
  title: string;
  source: Source;
  /** By label, if `source` is not all that the card shows. */
  downloads?: Record<string, Source>;
  children(report: T): ComponentChildren;
}

/** Loads a report, and offers the same as a spreadsheet. */
export function ReportCard<T>({ title, source, downloads = { CSV: source }, children }: Props<T>): JSX.Element {
  const [period, loaded] = [usePeriod(), useReport<T>(source)];
  const links = Object.entries(downloads).map(([label, one]) => (
    <a
      key={label}
      class="download"
      href={`/api/v1${urlOf(one, period, { format: 'csv', limit: undefined })}`}
      download
      aria-label={`${label} of ${title}`}
    >
      <Download /> {label}
    </a>
  ));
  return (
    <Card title={title} actions={<div class="downloads">{links}</div>} isBusy={loaded.isPending}>
      <Await loaded={loaded}>{children}</Await>
    </Card>
  );
}

/** Leads to another report, or to their list, with the router and the time of this one. */
export function useReportHref(): (id?: string, query?: Source['query']) => string {
  const { searchParams } = useUrl();
  const kept = Object.fromEntries(['router', 'range', 'from', 'to'].map((name) => [name, searchParams.get(name)]));
  return (id, query) => hrefOf(id ? `/reports/${id}` : '/reports', { ...kept, ...query });
}

/** A bar beside a number, so that a list can be taken in at a glance. */
export function Meter({ share }: { share: number }): JSX.Element {
  return (
    <span class="meter" aria-hidden="true">
      <span style={{ width: `${100 * share}%` }} />
    </span>
  );
}
