/** The state of each extension that a router has switched on. */
import { Puzzle } from 'lucide-preact';
import type { JSX } from 'preact';
import type { ImportRow, SourceRouteRow, Extensions as Switches } from '../../../nms/http/api.ts';
import { useExtensions, useTable } from '../../data/tables.ts';
import { compareText, countOf, formatInterval, formatMetric, formatNumber } from '../../format.ts';
import { AwaitAnswer } from '../../ui/await-answer.tsx';
import { Badge, Card, Empty, Fact, TONE_ICONS } from '../../ui/surfaces.tsx';
import { Ago } from '../../ui/time.tsx';
import type { Tone } from '../../ui/tone.ts';
import { AskAgain, AskedTable, Named } from './asked-table.tsx';
import { SecurityFacts, SecurityTables } from './security.tsx';

interface Props {
  address: string;
}

const SOURCE_STATES: Record<SourceRouteRow['state'], [label: string, tone: Tone]> = {
  local: ['Its own', 'info'],
  routed: ['In use', 'good'],
  standby: ['Standby', 'neutral'],
  unreachable: ['No path', 'bad'],
};

/** As in iproute2's rt_protos. */
const PROTOCOLS: Record<number, string> = {
  2: 'kernel',
  3: 'boot',
  4: 'static',
  11: 'zebra',
  12: 'bird',
  42: 'babel',
  186: 'bgp',
  188: 'ospf',
};
const MAIN_TABLE = 254;

export function Extensions({ address }: Props): JSX.Element {
  const answer = useExtensions(address);
  const state = answer.isPending ? undefined : answer.data;
  return (
    <>
      <Card title="Extensions" actions={<AskAgain answer={answer} />}>
        <AwaitAnswer loaded={answer}>{(loaded) => <Summary {...loaded} />}</AwaitAnswer>
      </Card>
      {state?.duplicateAddresses && <Conflicts address={address} />}
      {state?.security && <SecurityTables address={address} />}
      {state?.sourceSpecific && <SourceRoutes address={address} />}
      {state?.routeExchange && <Imports address={address} />}
    </>
  );
}

function Summary({ security, duplicateAddresses, sourceSpecific, routeExchange }: Switches): JSX.Element {
  if (!security && !duplicateAddresses && !sourceSpecific && !routeExchange) {
    return (
      <Empty icon={Puzzle} title="No extension is switched on">
        Signatures, duplicate address detection, source-specific routing and the exchange of routes are switched on in
        the agent’s file.
      </Empty>
    );
  }
  return (
    <div class="card-body extension-facts">
      {security && (
        <Group title="Signatures">
          <SecurityFacts {...security} />
        </Group>
      )}
      {duplicateAddresses && (
        <Group title="Duplicate address detection">
          <Fact term="Addresses in conflict">
            <Trouble count={duplicateAddresses.conflicts} tone="bad" />
          </Fact>
          <Fact term="Its identifier">{duplicateAddresses.identifier}</Fact>
          <Fact term="Declares every">{formatInterval(duplicateAddresses.intervalMs)}</Fact>
          <Fact term="Holds">{countOf(duplicateAddresses.declarations, 'declaration')}</Fact>
        </Group>
      )}
      {sourceSpecific && (
        <Group title="Source-specific routing">
          <Fact term="Routers without it">
            <Trouble count={sourceSpecific.incapableRouters} tone="warn" />
          </Fact>
          <Fact term="Announcements refused">
            <Trouble count={sourceSpecific.refused} tone="warn" />
          </Fact>
        </Group>
      )}
      {routeExchange && (
        <Group title="Exchange of routes">
          <Fact term="Announced">{formatNumber(routeExchange.announced)}</Fact>
          <Fact term="Withheld">{formatNumber(routeExchange.withheld)}</Fact>
          <Fact term={`Over the limit of ${formatNumber(routeExchange.limit)}`}>
            <Trouble count={routeExchange.overLimit} tone="bad" />
          </Fact>
          <Fact term="From other gateways">{formatNumber(routeExchange.foreign)}</Fact>
        </Group>
      )}
    </div>
  );
}

function Group({ title, children }: { title: string; children: JSX.Element | JSX.Element[] }): JSX.Element {
  return (
    <section>
      <h3>{title}</h3>
      <dl class="facts">{children}</dl>
    </section>
  );
}

function Trouble({ count, tone }: { count: number; tone: Tone }): JSX.Element {
  return count === 0 ? <span>None</span> : <State label={formatNumber(count)} tone={tone} />;
}

function State({ label, tone }: { label: string; tone: Tone }): JSX.Element {
  return (
    <Badge tone={tone} icon={TONE_ICONS[tone]}>
      {label}
    </Badge>
  );
}

function Conflicts({ address }: Props): JSX.Element {
  return (
    <AskedTable
      title="Duplicate addresses"
      answer={useTable(address, 'conflicts')}
      none="It knows of no conflict"
      namesOf={({ address, name, neighbor }) => [{ address, name, router: null }, neighbor]}
      columns={[
        { heading: 'Address', cell: ({ address }) => <span class="name">{address}</span> },
        {
          heading: 'Used by',
          cell: ({ name, originator, identifier, isLocal }) => (
            <>
              <bdi class="name">{name || originator.address}</bdi> {isLocal && <span class="muted">(this router)</span>}
              <span class="detail address">{identifier}</span>
            </>
          ),
        },
        { heading: 'Next to', cell: ({ neighbor }) => <Named named={neighbor} /> },
        { heading: 'Found', cell: ({ since }) => since && <Ago at={since} />, isMinor: true },
      ]}
    >
      The addresses that several routers have at once, anywhere in the mesh. A cloned router has its original’s name, so
      go by the neighbor.
    </AskedTable>
  );
}

function SourceRoutes({ address }: Props): JSX.Element {
  return (
    <AskedTable
      title="Routes by source"
      answer={useTable(address, 'source-routes')}
      none="No gateway filters by source"
      compare={(a, b) => compareText(a.source, b.source) || compareText(a.destination, b.destination)}
      namesOf={({ source, destination, gateway }) => [{ address: source, name: destination, router: null }, gateway]}
      columns={[
        {
          heading: 'From',
          cell: ({ source, destination }) => (
            <>
              <span class="name">{source}</span> <span class="detail address">to {destination}</span>
            </>
          ),
        },
        { heading: 'Gateway', cell: ({ gateway }) => <Named named={gateway} /> },
        {
          heading: 'State',
          cell: ({ state }) => <State label={SOURCE_STATES[state][0]} tone={SOURCE_STATES[state][1]} />,
        },
        { heading: 'Next hop', cell: ({ nextHop }) => (nextHop ? <Named named={nextHop} /> : '–'), isMinor: true },
        { heading: 'Cost', cell: ({ metric }) => (metric === null ? '–' : formatMetric(metric)), isMinor: true },
      ]}
    >
      The gateways that accept only some source addresses. A path to one must cross only routers that route by source.
    </AskedTable>
  );
}

function Imports({ address }: Props): JSX.Element {
  const protocolOf = ({ protocol }: ImportRow): string =>
    protocol === null ? '–' : (PROTOCOLS[protocol] ?? `${protocol}`);
  return (
    <AskedTable
      title="Imported routes"
      answer={useTable(address, 'imports')}
      none="No route of the kernel matches"
      compare={(a, b) => compareText(a.state, b.state)}
      namesOf={({ network }) => [{ address: network, name: null, router: null }]}
      columns={[
        { heading: 'Network', cell: ({ network }) => <span class="name">{network}</span> },
        {
          heading: 'State',
          cell: ({ state }) => (state === 'announced' ? 'Announced' : <span class="muted">Withheld</span>),
        },
        { heading: 'Protocol', cell: protocolOf },
        { heading: 'Table', cell: ({ table }) => (table === MAIN_TABLE ? 'main' : (table ?? '–')), isMinor: true },
      ]}
    >
      What it takes from another routing daemon and announces to the mesh. It withholds a network that the mesh already
      has.
    </AskedTable>
  );
}
