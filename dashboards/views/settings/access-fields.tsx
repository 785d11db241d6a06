import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Role } from '../../../nms/http/api.ts';
import { SelectField, TextField } from '../../ui/form.tsx';

export const ROLES: Record<Role, string> = { viewer: 'Viewer', operator: 'Operator', admin: 'Admin' };

export const RIGHTS: Record<Role, string> = {
  viewer: 'Sees the mesh, and changes nothing.',
  operator: 'May also tune routers, handle alerts and plan maintenance.',
  admin: 'May do everything, and manages accounts, tokens and channels.',
};

export function RoleField({ initial = 'viewer' }: { initial?: Role }): JSX.Element {
  const [role, setRole] = useState(initial);
  return <SelectField label="Role" hint={RIGHTS[role]} name="role" options={ROLES} value={role} onPick={setRole} />;
}

export function NewPasswordField({ label, isOptional }: { label: string; isOptional?: boolean }): JSX.Element {
  return (
    <TextField
      label={label}
      hint={`At least 10 characters.${isOptional ? ' Leave it empty to keep the present one.' : ''}`}
      name="password"
      type="password"
      autocomplete="new-password"
      minLength={10}
      required={!isOptional}
    />
  );
}
