/** The router's own tables. */
import type { JSX } from 'preact';
import type { NamedAddress } from '../../../nms/http/api.ts';
import { useTable } from '../../data/tables.ts';
import { compareText, formatBytes, formatMetric, formatNumber } from '../../format.ts';
import { AskedTable, Named } from './asked-table.tsx';

interface Props {
  address: string;
}

const byName = (a: NamedAddress, b: NamedAddress): number => compareText(a.name ?? a.address, b.name ?? b.address);
const count = (value: number | null): string => (value === null ? '–' : formatNumber(value));
const yesOrNo = (value: boolean): JSX.Element => (value ? <strong>Yes</strong> : <span class="muted">No</span>);

export function TwoHopTable({ address }: Props): JSX.Element {
  return (
    <AskedTable
      title="2-hop neighbors"
      answer={useTable(address, 'two-hop')}
      none="Its neighbors tell of no others"
      compare={(a, b) => byName(a.twoHop, b.twoHop)}
      namesOf={({ twoHop, via }) => [twoHop, via]}
      columns={[
        { heading: '2-hop neighbor', cell: ({ twoHop }) => <Named named={twoHop} /> },
        { heading: 'Through', cell: ({ via }) => <Named named={via} /> },
        { heading: 'Cost in', cell: ({ inMetric }) => formatMetric(inMetric), isMinor: true },
        { heading: 'Cost out', cell: ({ outMetric }) => formatMetric(outMetric) },
      ]}
    >
      The neighbors of its neighbors. The costs are those of the second hop.
    </AskedTable>
  );
}

export function MprTable({ address }: Props): JSX.Element {
  return (
    <AskedTable
      title="Multipoint relays"
      answer={useTable(address, 'mprs')}
      none="It has no neighbor to choose from"
      compare={(a, b) => Number(b.routingMpr) - Number(a.routingMpr) || byName(a.neighbor, b.neighbor)}
      namesOf={({ neighbor }) => [neighbor]}
      columns={[
        { heading: 'Neighbor', cell: ({ neighbor }) => <Named named={neighbor} /> },
        { heading: 'Flooding', cell: ({ floodingMpr }) => yesOrNo(floodingMpr) },
        { heading: 'Routing', cell: ({ routingMpr }) => yesOrNo(routingMpr) },
        { heading: 'Selector', cell: ({ selector }) => yesOrNo(selector) },
        {
          heading: 'Willingness',
          cell: (row) => `${count(row.willFlooding)} / ${count(row.willRouting)}`,
          isMinor: true,
        },
      ]}
    >
      The neighbors that it has chosen to pass on its floods, and to advertise routes to it. A selector has chosen this
      router in turn.
    </AskedTable>
  );
}

export function RouteTables({ address }: Props): JSX.Element {
  return (
    <>
      <AskedTable
        title="Routes"
        answer={useTable(address, 'routes')}
        none="It has no routes"
        compare={(a, b) => (a.hops ?? 0) - (b.hops ?? 0) || byName(a.destination, b.destination)}
        namesOf={({ destination, nextHop }) => [destination, nextHop]}
        columns={[
          { heading: 'Destination', cell: ({ destination }) => <Named named={destination} /> },
          { heading: 'Next hop', cell: ({ nextHop }) => <Named named={nextHop} /> },
          { heading: 'Hops', cell: ({ hops }) => count(hops) },
          { heading: 'Cost', cell: ({ metric }) => formatMetric(metric), isMinor: true },
        ]}
      >
        Where it sends packets for each destination, the nearest first.
      </AskedTable>
      <AskedTable
        title="Attached networks"
        answer={useTable(address, 'networks')}
        none="It knows of no attached network"
        namesOf={({ network, gateway }) => [{ address: network, router: null, name: null }, gateway]}
        columns={[
          { heading: 'Network', cell: ({ network }) => <span class="name">{network}</span> },
          { heading: 'Announced by', cell: ({ gateway }) => <Named named={gateway} /> },
          { heading: 'Further hops', cell: ({ distance }) => count(distance), isMinor: true },
          { heading: 'Cost', cell: ({ metric }) => formatMetric(metric) },
        ]}
      >
        The networks beyond the mesh that it knows of. 0.0.0.0/0 and ::/0 are the Internet.
      </AskedTable>
    </>
  );
}

export function TrafficTable({ address }: Props): JSX.Element {
  const tally = (messages: number | null, octets: number | null): JSX.Element => (
    <>
      {count(messages)} {octets !== null && <span class="detail">{formatBytes(octets)}</span>}
    </>
  );
  return (
    <AskedTable
      title="Messages by interface"
      answer={useTable(address, 'traffic')}
      none="It has no mesh interface"
      columns={[
        { heading: 'Interface', cell: ({ name }) => <bdi class="name">{name}</bdi> },
        { heading: 'HELLOs sent', cell: (row) => tally(row.hellosSent, row.helloOctetsSent) },
        { heading: 'HELLOs heard', cell: (row) => tally(row.hellosReceived, row.helloOctetsReceived) },
        { heading: 'TCs sent', cell: (row) => tally(row.tcsSent, row.tcOctetsSent) },
        { heading: 'TCs heard', cell: (row) => tally(row.tcsReceived, row.tcOctetsReceived) },
        { heading: 'TCs relayed', cell: (row) => tally(row.tcsForwarded, null), isMinor: true },
      ]}
    >
      The protocol's own messages since its agent started. Users' traffic is not counted.
    </AskedTable>
  );
}
