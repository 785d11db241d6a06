import { Pencil, Plus, Trash2, Users } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Account, AccountChange, NewAccount } from '../../../nms/http/api.ts';
import { useGet } from '../../data/api.ts';
import { write } from '../../data/write.ts';
import { type Closable, ConfirmButton, FormDialog, Opener } from '../../ui/dialog.tsx';
import { TextField, type Values } from '../../ui/form.tsx';
import { At } from '../../ui/time.tsx';
import { NewPasswordField, ROLES, RoleField } from './access-fields.tsx';
import { ListCard } from './list-card.tsx';

const pathOf = (name: string): string => `/accounts/${encodeURIComponent(name)}`;

export function Accounts(): JSX.Element {
  return (
    <ListCard
      title="Accounts"
      lead="Give each person an account, so that the log tells who did what. The login link that Meshwarden prints always works."
      actions={
        <Opener icon={Plus} label="Add an account" look="primary">
          {(close) => <AddDialog onClose={close} />}
        </Opener>
      }
      loaded={useGet<Account[]>('/accounts')}
      empty={{ icon: Users, title: 'No accounts yet' }}
    >
      {(account) => <AccountRow key={account.name} account={account} />}
    </ListCard>
  );
}

function AccountRow({ account }: { account: Account }): JSX.Element {
  const { name, role, createdAt } = account;
  return (
    <li class="row">
      <div class="row-main">
        <bdi class="name">{name}</bdi>
        <span class="detail">
          {ROLES[role]} · added <At at={createdAt} />
        </span>
      </div>
      <Opener icon={Pencil} label={`Edit ${name}`} look="icon">
        {(close) => <EditDialog account={account} onClose={close} />}
      </Opener>
      <ConfirmButton
        icon={Trash2}
        label={`Remove ${name}`}
        look="icon"
        action="Remove"
        onConfirm={() => write('DELETE', pathOf(name))}
      >
        They are logged out at once. What they did stays in the log.
      </ConfirmButton>
    </li>
  );
}

function AddDialog({ onClose }: Closable): JSX.Element {
  const add = (values: Values): Promise<Account> =>
    write('POST', '/accounts', {
      name: values.text('name'),
      role: values.choice('role'),
      password: values.exact('password'),
    } satisfies NewAccount);
  return (
    <FormDialog title="Add an account" action="Add" onSubmit={add} onClose={onClose}>
      <TextField label="Name" name="name" maxLength={64} required />
      <RoleField />
      <NewPasswordField label="Password" />
    </FormDialog>
  );
}

function EditDialog({ account: { name, role }, onClose }: Closable & { account: Account }): JSX.Element {
  const save = (values: Values): Promise<Account> =>
    write('PATCH', pathOf(name), {
      role: values.choice('role'),
      password: values.exact('password') || undefined,
    } satisfies AccountChange);
  return (
    <FormDialog title={`Edit ${name}`} action="Save" onSubmit={save} onClose={onClose}>
      <RoleField initial={role} />
      <NewPasswordField label="New password" isOptional />
    </FormDialog>
  );
}
