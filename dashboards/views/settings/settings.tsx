import { Lock, SearchX } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Role, Session } from '../../../nms/http/api.ts';
import { hasRole, useSession } from '../../data/session.ts';
import { Await } from '../../ui/await.tsx';
import { Tabs } from '../../ui/controls.tsx';
import { Empty, PageHeader } from '../../ui/surfaces.tsx';
import { Accounts } from './accounts.tsx';
import { Channels } from './channels.tsx';
import { Inventory } from './inventory.tsx';
import { Maintenance } from './maintenance.tsx';
import { OwnLogin } from './own-login.tsx';
import { Tokens } from './tokens.tsx';

const PAGES: readonly { id: string; label: string; role: Role; View(): JSX.Element }[] = [
  { id: 'routers', label: 'Routers', role: 'admin', View: Inventory },
  { id: 'maintenance', label: 'Maintenance', role: 'viewer', View: Maintenance },
  { id: 'channels', label: 'Channels', role: 'admin', View: Channels },
  { id: 'accounts', label: 'Accounts', role: 'admin', View: Accounts },
  { id: 'tokens', label: 'Tokens', role: 'admin', View: Tokens },
  { id: 'password', label: 'Your login', role: 'viewer', View: OwnLogin },
];

export function Settings({ id }: { id?: string }): JSX.Element {
  return (
    <>
      <PageHeader title="Settings" />
      <Await loaded={useSession()}>{(session) => <Pages id={id} session={session} />}</Await>
    </>
  );
}

function Pages({ id, session }: { id?: string; session: Session }): JSX.Element {
  const allowed = PAGES.filter(({ role }) => hasRole(session, role));
  const page = id === undefined ? allowed[0] : PAGES.find((known) => known.id === id);
  const tabs = allowed.map((known) => ({
    label: known.label,
    href: `/settings/${known.id}`,
    isCurrent: known === page,
  }));
  return (
    <div class="stack settings">
      <Tabs label="Settings" tabs={tabs} />
      {!page && <Empty icon={SearchX} title="There are no settings at this address" />}
      {page && (allowed.includes(page) ? <page.View /> : <Empty icon={Lock} title={`This is for an ${page.role}`} />)}
    </div>
  );
}
