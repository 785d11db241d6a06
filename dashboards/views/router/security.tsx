/** A router's protections, what they have refused, and its keys. */
import { ShieldAlert, ShieldCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { describeDuration } from '../../../core/duration.ts';
import type { Extensions, KeyRow, Protection } from '../../../nms/http/api.ts';
import { useTable } from '../../data/tables.ts';
import { formatNumber } from '../../format.ts';
import { Badge, Fact } from '../../ui/surfaces.tsx';
import { Ago } from '../../ui/time.tsx';
import { AskedTable, Named } from './asked-table.tsx';

const PROTECTIONS: Record<Protection, string> = {
  sharedKey: 'Shared key',
  routerAdmittance: 'Router admittance',
  linkAdmittance: 'Link admittance',
};

const REASONS = new Map([
  ['unsigned', 'Not signed'],
  ['unknown-key', 'Unknown key'],
  ['bad-signature', 'Wrong key, or altered'],
  ['no-timestamp', 'No timestamp'],
  ['stale-timestamp', 'Wrong clock, or replayed'],
  ['revoked', 'Revoked key'],
  ['foreign-address', 'Another router’s address'],
  ['unsigned-link', 'Link not signed'],
]);

const KEY_KINDS: Record<KeyRow['kind'], string> = { shared: 'Shared', router: 'Its own', revoked: 'Revoked' };

/** The request's way there and back is in the figure too. */
const IN_STEP_S = 2;

export function SecurityFacts({
  protections,
  checksTime,
  clockAheadS,
}: NonNullable<Extensions['security']>): JSX.Element {
  return (
    <>
      {protections.map(({ protection, mode, verified }) => (
        <Fact key={protection} term={PROTECTIONS[protection]}>
          <span class="detail wide-only">{formatNumber(verified)} verified</span>
          {mode === 'strict' ? (
            <Badge tone="good" icon={ShieldCheck}>
              Enforced
            </Badge>
          ) : (
            <Badge tone="warn" icon={ShieldAlert}>
              Accepts unsigned
            </Badge>
          )}
        </Fact>
      ))}
      <Fact term="Timestamps">{checksTime ? 'Checked' : 'Not checked'}</Fact>
      {clockAheadS !== null && <Fact term="Its clock">{describeClock(clockAheadS)}</Fact>}
    </>
  );
}

function describeClock(aheadS: number): string {
  if (Math.abs(aheadS) <= IN_STEP_S) return 'In step with the NMS';
  return `${describeDuration(1000 * Math.abs(aheadS))} ${aheadS > 0 ? 'ahead of' : 'behind'} the NMS`;
}

export function SecurityTables({ address }: { address: string }): JSX.Element {
  return (
    <>
      <AskedTable
        title="Refused messages"
        answer={useTable(address, 'refusals')}
        none="It has refused nothing"
        compare={(a, b) => Date.parse(b.lastAt ?? '') - Date.parse(a.lastAt ?? '')}
        columns={[
          {
            heading: 'Reason',
            cell: ({ reason, protection }) => (
              <>
                <bdi class="name">{REASONS.get(reason) ?? reason}</bdi>
                <span class="detail address">{PROTECTIONS[protection]}</span>
              </>
            ),
          },
          {
            heading: 'Refused',
            cell: ({ refused, tolerated }) => (
              <>
                {formatNumber(refused)}
                {tolerated > 0 && <span class="detail address">{formatNumber(tolerated)} let pass</span>}
              </>
            ),
          },
          { heading: 'Latest from', cell: ({ sender }) => <Named named={sender} /> },
          {
            heading: 'Latest',
            cell: ({ lastAt, detail }) => (
              <>
                {lastAt && <Ago at={lastAt} />} <bdi class="detail address">{detail}</bdi>
              </>
            ),
            isMinor: true,
          },
        ]}
      >
        The routing messages that failed a check since its agent started. A protection that accepts unsigned ones lets
        them pass, and only counts them.
      </AskedTable>
      <AskedTable
        title="Keys"
        answer={useTable(address, 'keys')}
        none="It has no key"
        columns={[
          {
            heading: 'Id',
            cell: ({ name }) => (name ? <bdi class="name">{name}</bdi> : <span class="muted">none</span>),
          },
          { heading: 'Kind', cell: ({ kind }) => KEY_KINDS[kind] },
          { heading: 'Signs', cell: ({ signs }) => (signs ? <strong>Yes</strong> : <span class="muted">No</span>) },
          { heading: 'Verified', cell: ({ uses }) => (uses === null ? '–' : formatNumber(uses)) },
        ]}
      >
        The keys in its file, without their secrets. A shared key can be removed once no router verifies anything with
        it.
      </AskedTable>
    </>
  );
}
