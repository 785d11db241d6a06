/** Says how old the data is, and says it loudly when the connection or the polling has stopped. */
import { ClockAlert, WifiOff } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Status } from '../../nms/http/api.ts';
import { useStatus } from '../data/api.ts';
import type { Loaded } from '../data/resource.ts';
import { Notice } from '../ui/surfaces.tsx';
import { Ago, At } from '../ui/time.tsx';

export function isOld({ data, error }: Loaded<Status>): boolean {
  return data !== undefined && (error !== undefined || (data.stale && data.lastPollAt !== null));
}

export function FreshnessBanner(): JSX.Element {
  const { data, error } = useStatus();
  return (
    <div class="banner" role="alert">
      {data && error && (
        <Notice tone="bad" icon={WifiOff}>
          <strong>The connection to Meshwarden is lost.</strong> This is how the mesh looked at{' '}
          <At at={data.lastPollAt ?? data.now} />. Trying again…
        </Notice>
      )}
      {data?.stale && data.lastPollAt && !error && (
        <Notice tone="warn" icon={ClockAlert}>
          <strong>
            No router has answered since <At at={data.lastPollAt} />.
          </strong>{' '}
          This is how the mesh looked then. Check Meshwarden's own link to the mesh.
        </Notice>
      )}
    </div>
  );
}

export function FreshnessLight(): JSX.Element {
  const { data, error } = useStatus();
  const [tone, label] = error
    ? ['bad', 'Offline']
    : !data?.lastPollAt
      ? ['neutral', 'Waiting']
      : data.stale
        ? ['warn', 'Stale']
        : ['good', 'Live'];
  return (
    <p class={`freshness tone-${tone}`}>
      <strong>{label}</strong>
      {data?.lastPollAt && (
        <span class="detail wide-only">
          Polled <Ago at={data.lastPollAt} />
        </span>
      )}
    </p>
  );
}
