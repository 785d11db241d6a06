import { ArrowLeftRight, CalendarCheck, type LucideIcon, Network, RotateCw, SlidersHorizontal } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { RouterDetail, RouterEvent } from '../../../nms/http/api.ts';
import { LISTED_EVENT_LIMIT, useEvents, useMesh } from '../../data/api.ts';
import { useCatalog } from '../../data/changes.ts';
import { serverNowMs } from '../../data/clock.ts';
import { formatNumber } from '../../format.ts';
import { useRange } from '../../history/range.tsx';
import { Await } from '../../ui/await.tsx';
import { describeCause } from '../../ui/causes.ts';
import { Paged } from '../../ui/controls.tsx';
import { RouterLink } from '../../ui/names.tsx';
import { NEIGHBOR_STATES, ROUTER_STATES } from '../../ui/state-badges.tsx';
import { Card, Empty } from '../../ui/surfaces.tsx';
import { Exactly } from '../../ui/time.tsx';
import type { Tone } from '../../ui/tone.ts';
import { groupChanges, inCatalogOrder } from '../tuning/together.ts';

/** The router's own events, and what the NMS saw of it. */
type Entry =
  | RouterEvent
  | (RouterDetail['states'][number] & { kind: 'state' })
  | { kind: 'parameters'; at: string; changes: RouterEvent[] };

interface Told {
  icon: LucideIcon;
  tone?: Tone;
  text: ComponentChildren;
}

const STATE_CHANGES = {
  up: 'It began to answer polls',
  unreachable: 'It stopped answering',
  unmanaged: 'Other routers told of it',
  gone: 'It left the mesh',
};
const NEIGHBOR_CHANGES = { symmetric: 'came up', asymmetric: 'was one-way', down: 'was lost' };

export function Events({ router }: { router: RouterDetail }): JSX.Element {
  const { rangeMs } = useRange();
  return (
    <Card title="Events">
      <Await loaded={useEvents(router.address, rangeMs)}>
        {(events) => {
          const isCut = events.length === LISTED_EVENT_LIMIT;
          const from = (isCut && events[0]?.at) || new Date(serverNowMs() - rangeMs).toISOString();
          const states = router.states
            .filter(({ at }) => at >= from)
            .map((state) => ({ ...state, kind: 'state' as const }));
          const parameters = groupChanges(events.filter(({ kind }) => kind === 'parameter')).map((changes) => ({
            kind: 'parameters' as const,
            at: changes[0].at,
            changes,
          }));
          const others = events.filter(({ kind }) => kind !== 'parameter').reverse();
          const entries: Entry[] = [...others, ...parameters, ...states].sort(
            (a, b) => Date.parse(b.at) - Date.parse(a.at),
          );
          if (entries.length === 0) return <Empty icon={CalendarCheck} title="Nothing happened in this time range" />;
          return (
            <>
              {isCut && <p class="card-body detail">These are the newest {formatNumber(LISTED_EVENT_LIMIT)}.</p>}
              <Paged items={entries} pageSize={25}>
                {(page) => <EventList entries={page} />}
              </Paged>
            </>
          );
        }}
      </Await>
    </Card>
  );
}

function EventList({ entries }: { entries: readonly Entry[] }): JSX.Element {
  const routers = useMesh().data?.routers;
  const nameOf = (address = 'unknown'): JSX.Element => {
    const router = routers?.get(address);
    return router ? <RouterLink {...router} /> : <span class="name">{address}</span>;
  };
  return (
    <ul class="rows events">
      {entries.map((entry, index) => {
        const { icon: Icon, tone = 'neutral', text } = tell(entry, nameOf);
        return (
          <li key={index} class="row">
            <span class={`medal tone-${tone}`}>
              <Icon />
            </span>
            <p class="row-main">{text}</p>
            <span class="detail">
              <Exactly at={entry.at} />
            </span>
          </li>
        );
      })}
    </ul>
  );
}

function tell(entry: Entry, nameOf: (address?: string) => JSX.Element): Told {
  switch (entry.kind) {
    case 'state':
      return {
        ...ROUTER_STATES[entry.state === 'gone' ? 'unreachable' : entry.state],
        text: STATE_CHANGES[entry.state],
      };
    case 'neighbor-state': {
      const { state = 'down', neighbor, cause } = entry;
      const text = (
        <>
          The link to {nameOf(neighbor)} {NEIGHBOR_CHANGES[state]}
          {cause && <span class="detail">{describeCause(cause)}</span>}
        </>
      );
      return { ...NEIGHBOR_STATES[state], text };
    }
    case 'neighbor-link':
      return {
        icon: ArrowLeftRight,
        text: (
          <>
            Neighbor {nameOf(entry.neighbor)} moved to another link, at {entry.address}
          </>
        ),
      };
    case 'two-hop':
      return {
        icon: Network,
        text: (
          <>
            2-hop neighbor {nameOf(entry.address)} {entry.up ? 'appeared' : 'vanished'} behind {nameOf(entry.neighbor)}
          </>
        ),
      };
    case 'two-hop-via':
      return {
        icon: ArrowLeftRight,
        text: (
          <>
            2-hop neighbor {nameOf(entry.address)} moved from behind {nameOf(entry.previousAddress)} to{' '}
            {nameOf(entry.neighbor)}
          </>
        ),
      };
    case 'parameters':
      return { icon: SlidersHorizontal, tone: 'info', text: <Parameters changes={entry.changes} /> };
    case 'restart':
      return { icon: RotateCw, tone: 'warn', text: 'Its agent restarted' };
    default:
      return { icon: Network, text: entry.kind };
  }
}

function Parameters({ changes }: { changes: readonly RouterEvent[] }): ComponentChildren {
  const [cause, ...rest] = inCatalogOrder(changes, useCatalog().data ?? []);
  if (!cause) return 'Its parameters changed';
  const others = new Set(
    rest.map(({ rfcName, show, value }) => `${rfcName}\u00a0${show(value).replace(' ', '\u00a0')}`),
  );
  return (
    <>
      {cause.rfcName} went from {cause.show(cause.previous)} to {cause.show(cause.value)}
      {others.size > 0 && <span class="detail">With it: {[...others].join(', ')}</span>}
    </>
  );
}
