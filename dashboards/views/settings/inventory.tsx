import { FileUp, KeyRound, Plus, Replace, Router, Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import type { RouterSummary } from '../../../nms/http/api.ts';
import { forgetRouter, useRouters } from '../../data/api.ts';
import { searchRouters } from '../../mesh/search.ts';
import { hrefWith, navigate, useUrl } from '../../shell/navigation.ts';
import { SearchField } from '../../ui/controls.tsx';
import { ConfirmButton, Opener } from '../../ui/dialog.tsx';
import { AddressOf, RouterLink } from '../../ui/names.tsx';
import { RouterBadge } from '../../ui/state-badges.tsx';
import { ImportDialog } from './import.tsx';
import { ListCard } from './list-card.tsx';
import { AddDialog, CredentialsDialog, ReplaceDialog } from './router-forms.tsx';

export function Inventory(): JSX.Element {
  const { data, error } = useRouters();
  const query = useUrl().searchParams.get('q') ?? '';
  const lead = (
    <>
      <p>Meshwarden finds routers by itself. Add those that it cannot find, or that need a login of their own.</p>
      <SearchField
        label="Search by name or address"
        value={query}
        onText={(q) => navigate(hrefWith({ q }), { replace: true })}
      />
    </>
  );
  const actions = (
    <>
      <Opener icon={FileUp} label="Import CSV">
        {(close) => <ImportDialog onClose={close} />}
      </Opener>
      <Opener icon={Plus} label="Add a router" look="primary">
        {(close) => <AddDialog onClose={close} />}
      </Opener>
    </>
  );
  return (
    <ListCard
      title="Routers"
      lead={lead}
      actions={actions}
      loaded={{ data: data && searchRouters(data, query), error }}
      empty={{ icon: Router, title: query ? 'No router matches' : 'No router has been found yet' }}
    >
      {(router) => <RouterRow key={router.address} router={router} />}
    </ListCard>
  );
}

function RouterRow({ router }: { router: RouterSummary }): JSX.Element {
  const { address, name, state } = router;
  return (
    <li class="row">
      <div class="row-main">
        <p class="meta">
          <RouterLink address={address} name={name} />
          {state !== 'up' && <RouterBadge state={state} />}
        </p>
        <AddressOf address={address} name={name} />
      </div>
      <div class="tools">
        {state !== 'up' && (
          <>
            <Opener icon={Replace} label={`Replace ${name}`} look="icon">
              {(close) => <ReplaceDialog router={router} onClose={close} />}
            </Opener>
            <ConfirmButton
              icon={Trash2}
              label={`Forget ${name}`}
              look="icon"
              action="Forget"
              onConfirm={() => forgetRouter(address)}
            >
              Its history is deleted for good. If it is still in the mesh, Meshwarden will find it again.
            </ConfirmButton>
          </>
        )}
        <Opener icon={KeyRound} label={`SNMP login of ${name}`} look="icon">
          {(close) => <CredentialsDialog router={router} onClose={close} />}
        </Opener>
      </div>
    </li>
  );
}
