import { Copy, KeyRound, Plus, Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ApiToken, IssuedToken, NewToken } from '../../../nms/http/api.ts';
import { useGet } from '../../data/api.ts';
import { write } from '../../data/write.ts';
import { type Closable, ConfirmButton, Dialog, Opener } from '../../ui/dialog.tsx';
import { Form, TextField, type Values } from '../../ui/form.tsx';
import { Notice } from '../../ui/surfaces.tsx';
import { At } from '../../ui/time.tsx';
import { ROLES, RoleField } from './access-fields.tsx';
import { ListCard } from './list-card.tsx';

export function Tokens(): JSX.Element {
  return (
    <ListCard
      title="Tokens"
      lead="A token lets a script or another program use the API."
      actions={
        <Opener icon={Plus} label="Add a token" look="primary">
          {(close) => <AddDialog onClose={close} />}
        </Opener>
      }
      loaded={useGet<ApiToken[]>('/tokens')}
      empty={{ icon: KeyRound, title: 'No tokens yet' }}
    >
      {({ id, name, role, createdAt, lastUsedAt }) => (
        <li key={id} class="row">
          <div class="row-main">
            <bdi class="name">{name}</bdi>
            <span class="detail">
              {ROLES[role]} · added <At at={createdAt} /> · {lastUsedAt ? 'last used around ' : 'never used'}
              {lastUsedAt && <At at={lastUsedAt} />}
            </span>
          </div>
          <ConfirmButton
            icon={Trash2}
            label={`Revoke ${name}`}
            look="icon"
            action="Revoke"
            onConfirm={() => write('DELETE', `/tokens/${id}`)}
          >
            Whatever uses this token stops working at once.
          </ConfirmButton>
        </li>
      )}
    </ListCard>
  );
}

function AddDialog({ onClose }: Closable): JSX.Element {
  const [issued, setIssued] = useState<IssuedToken>();
  const add = async (values: Values): Promise<void> => {
    const wanted: NewToken = { name: values.text('name'), role: values.choice('role') };
    setIssued(await write<IssuedToken>('POST', '/tokens', wanted));
  };
  return (
    <Dialog title="Add a token" onClose={onClose}>
      {issued ? (
        <Form key="secret" action="Done" onSubmit={onClose}>
          <Notice tone="warn">Copy it now. It will not be shown again.</Notice>
          <Secret token={issued.token} />
        </Form>
      ) : (
        <Form action="Add" onSubmit={add} onCancel={onClose}>
          <TextField label="What it is for" name="name" maxLength={64} required />
          <RoleField />
        </Form>
      )}
    </Dialog>
  );
}

function Secret({ token }: { token: string }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const [isCopied, setCopied] = useState(false);
  useEffect(() => field.current?.focus(), []);
  const copy = (): void => {
    field.current?.select();
    // navigator.clipboard needs HTTPS, which an NMS in a mesh often lacks.
    setCopied(document.execCommand('copy'));
  };
  return (
    <div class="field-row">
      <input ref={field} class="input" aria-label="The token" value={token} readOnly />
      <button type="button" class="button" aria-live="polite" onClick={copy}>
        <Copy /> {isCopied ? 'Copied' : 'Copy'}
      </button>
    </div>
  );
}
