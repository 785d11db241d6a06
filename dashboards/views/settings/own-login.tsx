import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError } from '../../../core/errors.ts';
import type { PasswordChange } from '../../../nms/http/api.ts';
import { useSession } from '../../data/session.ts';
import { write } from '../../data/write.ts';
import { Form, TextField, type Values } from '../../ui/form.tsx';
import { Card, Notice } from '../../ui/surfaces.tsx';
import { NewPasswordField, RIGHTS, ROLES } from './access-fields.tsx';

export function OwnLogin(): JSX.Element {
  const { name, role = 'guest', hasPassword } = useSession().data ?? {};
  const [isChanged, setChanged] = useState(false);
  const change = async (values: Values): Promise<void> => {
    const body: PasswordChange = { current: values.exact('current'), password: values.exact('password') };
    if (body.password !== values.exact('again')) throw new InputError('The two new passwords differ.');
    await write('PUT', '/session/password', body);
    setChanged(true);
  };
  return (
    <Card title="Your login" class="own-login">
      <div class="card-body">
        <p>
          You are logged in as <bdi class="name">{name}</bdi>
          {!hasPassword && ', with a token, which has no password to change'}.
          {role !== 'guest' && (
            <span class="detail">
              {ROLES[role]}: {RIGHTS[role]}
            </span>
          )}
        </p>
        <div role="status">
          {isChanged && <Notice tone="good">Your password is changed. Your other devices are logged out.</Notice>}
        </div>
      </div>
      {hasPassword && !isChanged && (
        <Form action="Change the password" onSubmit={change}>
          <input hidden readOnly autocomplete="username" value={name} />
          <TextField label="Current password" name="current" type="password" autocomplete="current-password" required />
          <NewPasswordField label="New password" />
          <TextField label="The new one again" name="again" type="password" autocomplete="new-password" required />
        </Form>
      )}
    </Card>
  );
}
