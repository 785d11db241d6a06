import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { RouterDetail } from '../../../nms/http/api.ts';
import { usePast } from '../../data/api.ts';
import type { Loaded } from '../../data/resource.ts';
import { useRange } from '../../history/range.tsx';
import { type Timeline, timelineOf } from '../../history/timeline.ts';
import { hrefWith, useChoice } from '../../shell/navigation.ts';
import { Tabs } from '../../ui/controls.tsx';
import { Events } from './events.tsx';
import { Extensions } from './extensions.tsx';
import { NeighborHistory, TrafficHistory } from './history-charts.tsx';
import { Neighbors } from './neighbors.tsx';
import { MprTable, RouteTables, TrafficTable, TwoHopTable } from './tables.tsx';

interface Props {
  router: RouterDetail;
}

interface Tab {
  label: string;
  view(props: Props): JSX.Element;
  /** Only a router with an agent has it. */
  needsAgent?: boolean;
}

const TABS = {
  neighbors: { label: 'Neighbors', view: NeighborsTab },
  'two-hop': { label: '2-hop', view: ({ router }) => <TwoHopTable address={router.address} />, needsAgent: true },
  mprs: { label: 'MPRs', view: ({ router }) => <MprTable address={router.address} />, needsAgent: true },
  routes: { label: 'Routes', view: ({ router }) => <RouteTables address={router.address} />, needsAgent: true },
  traffic: { label: 'Traffic', view: TrafficTab, needsAgent: true },
  extensions: { label: 'Extensions', view: ({ router }) => <Extensions address={router.address} />, needsAgent: true },
  events: { label: 'Events', view: Events },
} satisfies Record<string, Tab>;

export function RouterTabs({ router }: Props): JSX.Element {
  const offered = Object.entries<Tab>(TABS).filter(([, tab]) => !tab.needsAgent || router.state !== 'unmanaged');
  const chosen = useChoice(
    'tab',
    offered.map(([name]) => name),
  );
  const current: Tab = TABS[(chosen ?? 'neighbors') as keyof typeof TABS];
  const tabs = offered.map(([name, tab]) => ({
    label: tab.label,
    href: hrefWith({ tab: name }),
    isCurrent: tab === current,
  }));
  return (
    <>
      <Tabs label="Parts of the router" tabs={tabs} />
      <current.view router={router} />
    </>
  );
}

function useTimeline(router: RouterDetail): Loaded<Timeline> {
  const { data: past, error } = usePast(router.address, useRange().rangeMs);
  return { data: useMemo(() => past && timelineOf(router, past), [router.state, past]), error };
}

function NeighborsTab({ router }: Props): JSX.Element {
  const timeline = useTimeline(router);
  return (
    <>
      <Neighbors router={router} timeline={timeline.data} />
      {router.state !== 'unmanaged' && <NeighborHistory timeline={timeline} neighbors={router.neighbors} />}
    </>
  );
}

function TrafficTab({ router }: Props): JSX.Element {
  return (
    <>
      <TrafficHistory timeline={useTimeline(router)} />
      <TrafficTable address={router.address} />
    </>
  );
}
