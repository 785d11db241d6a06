import { ShieldCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { describeDuration } from '../../../core/duration.ts';
import type { LinkDetail, LinkOutage } from '../../../nms/http/api.ts';
import type { Span } from '../../history/timeline.ts';
import { describeCause } from '../../ui/causes.ts';
import { Paged } from '../../ui/controls.tsx';
import { Card, Empty } from '../../ui/surfaces.tsx';
import { Elapsed, Exactly } from '../../ui/time.tsx';

/** Less doubt about a time than this is not worth telling. */
const EXACT_MS = 2000;

export function Outages({ link, span }: { link: LinkDetail; span: Span }): JSX.Element {
  const outages = link.outages.filter(({ backAt }) => !backAt || Date.parse(backAt) >= span.fromMs);
  return (
    <Card title="Outages">
      {outages.length === 0 ? (
        <Empty icon={ShieldCheck} title="No outage in this time range" />
      ) : (
        <Paged items={outages} pageSize={10}>
          {(page) => (
            <table class="table">
              <thead>
                <tr>
                  <th>Lost at</th>
                  <th>Lasted</th>
                  <th>Cause</th>
                  <th class="wide-only">Reported by</th>
                </tr>
              </thead>
              <tbody>
                {page.map((outage) => (
                  <Row key={outage.lostAt} outage={outage} link={link} />
                ))}
              </tbody>
            </table>
          )}
        </Paged>
      )}
    </Card>
  );
}

function Row({ outage, link: { source, target } }: { outage: LinkOutage; link: LinkDetail }): JSX.Element {
  const { lostAt, earliestAt, latestAt, backAt, cause, seenBy } = outage;
  const doubtMs = Date.parse(latestAt) - Date.parse(earliestAt);
  const witnesses = [source, target].filter(({ address }) => seenBy.includes(address));
  return (
    <tr>
      <th scope="row">
        <Exactly at={lostAt} />
        {doubtMs > EXACT_MS && <span class="detail">to within {describeDuration(doubtMs)}</span>}
      </th>
      <td class="nowrap">
        {backAt ? (
          describeDuration(Date.parse(backAt) - Date.parse(lostAt))
        ) : (
          <span class="toned tone-bad">
            <Elapsed since={lostAt} /> so far
          </span>
        )}
      </td>
      <td>{describeCause(cause)}</td>
      <td class="wide-only muted">
        <bdi>{witnesses.length === 2 ? 'Both ends' : (witnesses[0]?.name ?? 'Other routers')}</bdi>
      </td>
    </tr>
  );
}
