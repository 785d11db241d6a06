import { History, RotateCw, ThumbsUp } from 'lucide-preact';
import type { JSX } from 'preact';
import { useAdvice, useCatalog, useChanges, useParameters } from '../../data/changes.ts';
import { useMayWrite, useSession } from '../../data/session.ts';
import { hrefWith, navigate, useUrl } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { AwaitAnswer } from '../../ui/await-answer.tsx';
import { IconButton } from '../../ui/controls.tsx';
import { type RouterChoice, RouterNames } from '../../ui/router-chooser.tsx';
import { Card, Empty, Notice, PageHeader } from '../../ui/surfaces.tsx';
import { AdviceRows } from './advice.tsx';
import { ChangeForm } from './change-form.tsx';
import { ChangeList } from './change-list.tsx';
import { CurrentValues } from './current-values.tsx';

export { ChangePage } from './change-page.tsx';

const LOG_PAGE = 10;

export function Tuning(): JSX.Element {
  const typed = useUrl().searchParams.get('routers') ?? '';
  const routers: RouterChoice = typed === 'all' ? 'all' : typed.split(',').filter(Boolean);
  const first = routers === 'all' ? undefined : routers[0];
  const [session, mayWrite, catalog, current] = [useSession(), useMayWrite(), useCatalog(), useParameters(first)];
  const known = current.isPending ? undefined : current.data;
  const choose = (next: RouterChoice): void => navigate(hrefWith({ routers: String(next) }), { replace: true });
  return (
    <>
      <PageHeader title="Tuning">
        {mayWrite || !session.data
          ? 'Change how routers behave. You see what follows before anything is sent.'
          : 'What is advised, and what has been changed. Changing routers takes the role of operator.'}
      </PageHeader>
      <div class="columns even">
        <div class="stack">
          {mayWrite && (
            <Card title="New change">
              <Await loaded={catalog}>
                {(data) => <ChangeForm catalog={data} routers={routers} onRouters={choose} current={known} />}
              </Await>
            </Card>
          )}
          {first && (
            <Card title={`Now on ${known?.name ?? first}`}>
              <AwaitAnswer loaded={current}>
                {(data) => <CurrentValues catalog={catalog.data ?? []} current={data} />}
              </AwaitAnswer>
            </Card>
          )}
        </div>
        <div class="stack">
          <AdviceCard />
          <Log />
        </div>
      </div>
    </>
  );
}

function AdviceCard(): JSX.Element {
  const loaded = useAdvice();
  return (
    <Card title="Advice" actions={<IconButton icon={RotateCw} label="Look again" onClick={loaded.askAgain} />}>
      <AwaitAnswer loaded={loaded}>
        {({ advice, postponed }) => (
          <>
            {advice.length > 0 ? (
              <AdviceRows advice={advice} />
            ) : (
              <Empty icon={ThumbsUp} title="Nothing to advise">
                Advice appears when the last day’s history shows that other values would do better.
              </Empty>
            )}
            {postponed.length > 0 && (
              <Notice tone="info">
                Left out for now, as being changed or not answering:{' '}
                <RouterNames names={postponed.map(({ name }) => name)} />.
              </Notice>
            )}
          </>
        )}
      </AwaitAnswer>
    </Card>
  );
}

function Log(): JSX.Element {
  const before = useUrl().searchParams.get('before') ?? undefined;
  const loaded = useChanges({ limit: LOG_PAGE + 1, before });
  return (
    <Card title="Log" actions={before && <a href={hrefWith({ before: undefined })}>Newest</a>}>
      <Await loaded={loaded}>
        {(changes) => (
          <>
            {changes.length === 0 && <Empty icon={History} title="Nothing has been changed yet" />}
            <ChangeList changes={changes.slice(0, LOG_PAGE)} />
            {changes.length > LOG_PAGE && (
              <a class="show-more" href={hrefWith({ before: String(changes[LOG_PAGE - 1]?.id) })}>
                Older changes
              </a>
            )}
          </>
        )}
      </Await>
    </Card>
  );
}
