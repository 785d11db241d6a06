import type { JSX } from 'preact';
import type { ChangeResult } from '../../../nms/http/api.ts';
import { useChanges } from '../../data/api.ts';
import { formatInterval } from '../../format.ts';
import { Paged } from '../../ui/controls.tsx';
import { Badge, Card, TONE_ICONS } from '../../ui/surfaces.tsx';
import { At } from '../../ui/time.tsx';
import type { Tone } from '../../ui/tone.ts';

export const OUTCOMES: Record<ChangeResult['outcome'], { label: string; tone: Tone }> = {
  applied: { label: 'Applied', tone: 'good' },
  refused: { label: 'Refused', tone: 'bad' },
  failed: { label: 'Failed', tone: 'bad' },
  unconfirmed: { label: 'Unconfirmed', tone: 'warn' },
};

export function Changes({ address }: { address: string }): JSX.Element | null {
  const changes = (useChanges().data ?? []).flatMap(({ id, at, set, results }) =>
    results.filter((result) => result.address === address).map((result) => ({ id, at, set, ...result })),
  );
  if (changes.length === 0) return null;
  return (
    <Card title="Changes">
      <Paged items={changes} pageSize={4}>
        {(page) => (
          <ul class="rows">
            {page.map(({ id, at, set, outcome, message }) => {
              const { label, tone } = OUTCOMES[outcome];
              return (
                <li key={id} class="row">
                  <div class="row-main">
                    {typeof set.helloInterval === 'number'
                      ? `HELLO interval to ${formatInterval(set.helloInterval)}`
                      : Object.keys(set).join(', ')}
                    <span class="detail">
                      <At at={at} /> {outcome !== 'applied' && `· ${message}`}
                    </span>
                  </div>
                  <Badge tone={tone} icon={TONE_ICONS[tone]}>
                    {label}
                  </Badge>
                </li>
              );
            })}
          </ul>
        )}
      </Paged>
    </Card>
  );
}
