import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError } from '../../../core/errors.ts';
import type { NewRouter, RouterCredentials, RouterDetail, RouterSummary } from '../../../nms/http/api.ts';
import { routerPath, useRouter } from '../../data/api.ts';
import { write } from '../../data/write.ts';
import { COORDINATES_HINT, parseCoordinates } from '../../mesh/coordinates.ts';
import { hrefWith, navigate } from '../../shell/navigation.ts';
import { Await } from '../../ui/await.tsx';
import { type Closable, FormDialog } from '../../ui/dialog.tsx';
import { Checkbox, SelectField, TextField, type Values } from '../../ui/form.tsx';

type Props = Closable & { router: RouterSummary };

const HASHES = { sha1: 'SHA-1', sha224: 'SHA-224', sha256: 'SHA-256', sha384: 'SHA-384', sha512: 'SHA-512' };
const CIPHERS = { aes128: 'AES-128', aes256: 'AES-256' };

export function AddDialog({ onClose }: Closable): JSX.Element {
  const add = async (values: Values): Promise<void> => {
    const place = values.optional('place');
    const location = place === undefined ? undefined : parseCoordinates(place);
    if (place && !location) throw new InputError(COORDINATES_HINT);
    const router: NewRouter = {
      address: values.text('address'),
      name: values.optional('name'),
      location,
      credentials: credentialsOf(values),
    };
    const { address } = await write<RouterDetail>('POST', '/routers', router);
    navigate(hrefWith({ q: address }), { replace: true });
  };
  return (
    <FormDialog title="Add a router" action="Add" onSubmit={add} onClose={onClose}>
      <TextField label="Address" hint="Its IPv4 or IPv6 address in the mesh." name="address" maxLength={64} required />
      <TextField label="Name (optional)" name="name" maxLength={255} />
      <TextField label="Coordinates (optional)" hint={COORDINATES_HINT} name="place" />
      <CredentialsFields />
    </FormDialog>
  );
}

export function CredentialsDialog({ router: { address, name }, onClose }: Props): JSX.Element {
  const loaded = useRouter(address);
  const path = `${routerPath(address)}/credentials`;
  const save = async (values: Values): Promise<void> => {
    const credentials = credentialsOf(values);
    if (credentials) await write('PUT', path, credentials);
    else if (loaded.data?.ownCredentials) await write('DELETE', path);
  };
  return (
    <FormDialog title={`SNMP login of ${name}`} action="Save" onSubmit={save} onClose={onClose}>
      <Await loaded={loaded}>
        {({ ownCredentials }) => (
          <>
            <p>
              {ownCredentials
                ? 'It has a login of its own, which is never shown. Type a new one, or clear the box to use the mesh’s.'
                : 'It is polled with the login that the NMS’s file gives for the mesh.'}
            </p>
            <CredentialsFields initial={ownCredentials} />
          </>
        )}
      </Await>
    </FormDialog>
  );
}

export function ReplaceDialog({ router: { address, name }, onClose }: Props): JSX.Element {
  const replace = (values: Values): Promise<unknown> =>
    write('POST', `${routerPath(address)}/replacement`, { address: values.text('address') });
  return (
    <FormDialog title={`Replace ${name}`} action="Replace" onSubmit={replace} onClose={onClose}>
      <p>The device that took its place carries on its history. This cannot be taken back.</p>
      <TextField label="Address of the new device" name="address" maxLength={64} required />
    </FormDialog>
  );
}

function CredentialsFields({ initial = false }): JSX.Element {
  const [isOwn, setOwn] = useState(initial);
  const secret = { type: 'password', autocomplete: 'new-password', minLength: 8, required: true } as const;
  return (
    <>
      <Checkbox
        label="It has an SNMP login of its own"
        name="own"
        checked={isOwn}
        onChange={(event) => setOwn(event.currentTarget.checked)}
      />
      {isOwn && (
        <>
          <TextField label="User" name="user" maxLength={32} required />
          <div class="field-pair">
            <TextField label="Authentication passphrase" name="auth" {...secret} />
            <SelectField label="Hash" name="hash" options={HASHES} initial="sha256" />
          </div>
          <div class="field-pair">
            <TextField label="Privacy passphrase" name="priv" {...secret} />
            <SelectField label="Cipher" name="cipher" options={CIPHERS} />
          </div>
        </>
      )}
    </>
  );
}

function credentialsOf(values: Values): RouterCredentials | undefined {
  if (!values.isChecked('own')) return undefined;
  return {
    user: values.text('user'),
    authPassphrase: values.exact('auth'),
    privPassphrase: values.exact('priv'),
    authProtocol: values.choice<keyof typeof HASHES>('hash'),
    privProtocol: values.choice<keyof typeof CIPHERS>('cipher'),
  };
}
