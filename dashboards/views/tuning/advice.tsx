import { SlidersHorizontal } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Advice, LinkEvidence } from '../../../nms/http/api.ts';
import { useMayWrite } from '../../data/session.ts';
import { countOf } from '../../format.ts';
import { linkHref } from '../../shell/navigation.ts';
import { Paged } from '../../ui/controls.tsx';
import { Opener } from '../../ui/dialog.tsx';
import { More } from '../../ui/form.tsx';
import { At } from '../../ui/time.tsx';
import { PreviewDialog } from './preview.tsx';

export function AdviceRows({ advice }: { advice: readonly Advice[] }): JSX.Element {
  return (
    <Paged items={advice} pageSize={3}>
      {(page) => (
        <ul class="rows">
          {page.map((item) => (
            <AdviceRow key={item.id} {...item} />
          ))}
        </ul>
      )}
    </Paged>
  );
}

function AdviceRow({ title, finding, effect, cost, evidence, change }: Advice): JSX.Element {
  const mayWrite = useMayWrite();
  return (
    <li class="row advice">
      <h3>
        <bdi>{title}</bdi>
      </h3>
      <p>
        <bdi>{finding}</bdi> <bdi>{effect}</bdi>
      </p>
      {cost && <p class="muted">{cost}</p>}
      {evidence.length > 0 && (
        <More title={`Based on ${countOf(evidence.length, 'link')}`}>
          <ul class="advice-links">
            {evidence.map((link) => (
              <LinkLine key={`${link.a.address} ${link.b.address}`} {...link} />
            ))}
          </ul>
        </More>
      )}
      {change && mayWrite && (
        <Opener icon={SlidersHorizontal} label="Preview this change">
          {(close) => <PreviewDialog request={change} onClose={close} />}
        </Opener>
      )}
    </li>
  );
}

function LinkLine({ a, b, outages, since }: LinkEvidence): JSX.Element {
  return (
    <li>
      <a href={linkHref(a.address, b.address)}>
        <bdi>{a.name}</bdi> – <bdi>{b.name}</bdi>
      </a>{' '}
      <span class="muted">
        {countOf(outages, 'outage')} since <At at={since} />
      </span>
    </li>
  );
}
