import { Pencil, Plus, Trash2, Wrench } from 'lucide-preact';
import type { JSX } from 'preact';
import type { MaintenanceWindow } from '../../../nms/http/api.ts';
import { useGet } from '../../data/api.ts';
import { useMayWrite } from '../../data/session.ts';
import { write } from '../../data/write.ts';
import { countOf } from '../../format.ts';
import { ConfirmButton, Opener } from '../../ui/dialog.tsx';
import { RouterNames, useNameOf } from '../../ui/router-chooser.tsx';
import { Badge } from '../../ui/surfaces.tsx';
import { At } from '../../ui/time.tsx';
import { ListCard } from './list-card.tsx';
import { MaintenanceDialog, REPEATS, WEEKDAYS, WINDOWS } from './maintenance-form.tsx';

export function Maintenance(): JSX.Element {
  const add = (
    <Opener icon={Plus} label="Add a window" look="primary">
      {(close) => <MaintenanceDialog onClose={close} />}
    </Opener>
  );
  return (
    <ListCard
      title="Maintenance windows"
      lead="Planned work raises no alerts, then or later."
      actions={useMayWrite() && add}
      loaded={useGet<MaintenanceWindow[]>(WINDOWS)}
      empty={{ icon: Wrench, title: 'No work is planned' }}
    >
      {(plan) => <WindowRow key={plan.id} plan={plan} />}
    </ListCard>
  );
}

function WindowRow({ plan }: { plan: MaintenanceWindow }): JSX.Element {
  const { name, routers, behind, active, next, repeat = 'never', weekdays, by } = plan;
  const nameOf = useNameOf();
  const days = repeat === 'weekly' && weekdays ? ` on ${weekdays.map((day) => WEEKDAYS[day]).join(', ')}` : '';
  return (
    <li class="row">
      <div class="row-main">
        <p class="meta">
          <bdi class="name">{name}</bdi>
          {active && (
            <Badge tone="info" icon={Wrench}>
              Now
            </Badge>
          )}
        </p>
        <p>
          {next ? (
            <>
              <At at={next.from} /> to <At at={next.to} />
            </>
          ) : (
            'Over'
          )}
          {repeat !== 'never' && ` · ${REPEATS[repeat]}${days}`}
        </p>
        <span class="detail">
          {routers ? <RouterNames names={routers.map(nameOf)} /> : 'The whole mesh'}
          {behind.length > 0 && `, with ${countOf(behind.length, 'router')} behind`} · by <bdi>{by}</bdi>
        </span>
      </div>
      {useMayWrite() && <Editing plan={plan} />}
    </li>
  );
}

function Editing({ plan }: { plan: MaintenanceWindow }): JSX.Element {
  return (
    <>
      <Opener icon={Pencil} label={`Edit ${plan.name}`} look="icon">
        {(close) => <MaintenanceDialog plan={plan} onClose={close} />}
      </Opener>
      <ConfirmButton
        icon={Trash2}
        label={`Remove ${plan.name}`}
        look="icon"
        action="Remove"
        onConfirm={() => write('DELETE', `${WINDOWS}/${plan.id}`)}
      >
        From now on, trouble in its times raises alerts again.
      </ConfirmButton>
    </>
  );
}
