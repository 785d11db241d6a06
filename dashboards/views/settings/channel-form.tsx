import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError } from '../../../core/errors.ts';
import type { AlertKind, Channel, ChannelRequest, ChannelType, Severity } from '../../../nms/http/api.ts';
import { write } from '../../data/write.ts';
import { type Closable, FormDialog } from '../../ui/dialog.tsx';
import { Checkbox, Checkboxes, More, SelectField, TextField, type Values } from '../../ui/form.tsx';
import { KIND_LABELS, KINDS } from '../alerts/kinds.ts';

export const TYPES: Record<ChannelType, string> = {
  ntfy: 'ntfy',
  email: 'Email',
  slack: 'Slack',
  mattermost: 'Mattermost',
  webhook: 'Webhook',
};

export const THRESHOLDS: Record<Severity, string> = {
  critical: 'Critical alerts only',
  warning: 'Warnings and critical alerts',
  notice: 'All alerts, even notices',
};

const SECURITIES = { starttls: 'STARTTLS', tls: 'TLS', none: 'None' };

const URL_HINTS = {
  ntfy: 'The server’s address, ending in the topic.',
  slack: 'The address of an incoming webhook.',
  mattermost: 'The address of an incoming webhook.',
  webhook: 'Each alert is posted there as JSON.',
};

export const channelPath = (name: string): string => `/channels/${encodeURIComponent(name)}`;

interface Props extends Closable {
  channel?: Channel;
  /** The names that a new channel must not have, since it would replace that one. */
  taken?: readonly string[];
}

export function ChannelDialog({ channel, taken = [], onClose }: Props): JSX.Element {
  const [type, setType] = useState<ChannelType>(channel?.type ?? 'ntfy');
  const save = (values: Values): Promise<Channel> => {
    const name = channel?.name ?? values.text('name');
    if (taken.some((other) => other.toLowerCase() === name.toLowerCase())) {
      throw new InputError('There is already a channel with that name.');
    }
    return write('PUT', channelPath(name), requestOf(type, values));
  };
  return (
    <FormDialog
      title={channel ? `Edit ${channel.name}` : 'Add a channel'}
      action="Save"
      onSubmit={save}
      onClose={onClose}
    >
      {!channel && (
        <div class="field-pair">
          <TextField label="Name" name="name" maxLength={100} pattern=".*\S.*" required />
          <SelectField label="Type" options={TYPES} value={type} onPick={setType} />
        </div>
      )}
      {type === 'email' ? <EmailFields channel={channel} /> : <HttpFields type={type} channel={channel} />}
      <SelectField label="What to send" name="severity" options={THRESHOLDS} initial={channel?.severity ?? 'warning'} />
      <More title="More options">
        <Checkboxes label="Kinds of alert" name="kinds" options={KIND_LABELS} initial={channel?.kinds ?? KINDS} />
        <Checkbox label="Switch it off for now" name="off" defaultChecked={channel?.enabled === false} />
      </More>
    </FormDialog>
  );
}

/** A secret that is left out stays as it was, and an empty one is removed. */
function requestOf(type: ChannelType, values: Values): ChannelRequest {
  const kinds = values.choices<AlertKind>('kinds');
  if (kinds.length === 0) throw new InputError('Choose at least one kind of alert.');
  const secret = (name: string): string | undefined =>
    values.exact(name) || (values.isChecked(`drop-${name}`) ? '' : undefined);
  const common = {
    type,
    enabled: !values.isChecked('off'),
    severity: values.choice<Severity>('severity'),
    kinds: kinds.length < KINDS.length ? kinds : undefined,
  };
  if (type !== 'email') return { ...common, url: values.optional('url'), token: secret('token')?.trim() };
  return {
    ...common,
    host: values.text('host'),
    port: Number(values.text('port')) || undefined,
    security: values.choice<keyof typeof SECURITIES>('security'),
    user: values.optional('user'),
    password: secret('password'),
    from: values.text('from'),
    to: values
      .text('to')
      .split(/\s*[,;]\s*/)
      .filter(Boolean),
  };
}

function HttpFields({ type, channel }: { type: keyof typeof URL_HINTS; channel?: Channel }): JSX.Element {
  const hint = channel ? `Leave it empty to keep the one at ${channel.server}.` : URL_HINTS[type];
  return (
    <>
      <TextField label="URL" hint={hint} name="url" type="url" required={!channel} />
      {(type === 'ntfy' || type === 'webhook') && <SecretField label="Token" name="token" isSet={channel?.hasToken} />}
    </>
  );
}

function EmailFields({ channel }: { channel?: Channel }): JSX.Element {
  const { to, from, host, port, security, user, hasPassword } = channel ?? {};
  return (
    <>
      <TextField label="To" hint="Put commas between addresses." name="to" defaultValue={to?.join(', ')} required />
      <TextField label="From" name="from" defaultValue={from} required />
      <TextField label="Mail server" name="host" defaultValue={host} required />
      <div class="field-pair">
        <SelectField label="Encryption" name="security" options={SECURITIES} initial={security} />
        <TextField
          label="Port (optional)"
          name="port"
          type="number"
          min={1}
          max={65_535}
          defaultValue={port?.toString()}
        />
      </div>
      <TextField label="User (optional)" name="user" defaultValue={user} />
      <SecretField label="Password" name="password" isSet={hasPassword} />
    </>
  );
}

function SecretField({ label, name, isSet }: { label: string; name: string; isSet?: boolean }): JSX.Element {
  return (
    <>
      <TextField
        label={`${label} (optional)`}
        hint={isSet && 'Leave it empty to keep the present one, unless the server changes.'}
        name={name}
        type="password"
        autocomplete="new-password"
      />
      {isSet && <Checkbox label={`Remove the present ${name}`} name={`drop-${name}`} />}
    </>
  );
}
