import { Bell, BellOff, Undo2, UserCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Alert } from '../../../nms/http/api.ts';
import { acknowledge, endSilence, silence, unacknowledge } from '../../data/alerts.ts';
import { useMayWrite } from '../../data/session.ts';
import { ActionButton } from '../../ui/action-button.tsx';
import { type Closable, FormDialog, Opener } from '../../ui/dialog.tsx';
import { SelectField, TextField } from '../../ui/form.tsx';

const HOUR_MS = 3_600_000;
const HOURS = { 1: '1 hour', 4: '4 hours', 24: '1 day', 168: '1 week', 720: '30 days' };

type Props = { alert: Alert };

export function AlertActions({ alert }: Props): JSX.Element | null {
  if (!useMayWrite() || alert.state !== 'open') return null;
  const silenceId = alert.silence?.id;
  return (
    <div class="actions row-actions">
      {alert.acknowledged ? (
        <ActionButton icon={Undo2} label="Hand back" onAct={() => unacknowledge(alert.id)} />
      ) : (
        <Opener icon={UserCheck} label="Acknowledge">
          {(close) => <AcknowledgeDialog alert={alert} onClose={close} />}
        </Opener>
      )}
      {silenceId === undefined ? (
        <Opener icon={BellOff} label="Silence">
          {(close) => <SilenceDialog alert={alert} onClose={close} />}
        </Opener>
      ) : (
        <ActionButton icon={Bell} label="End the silence" onAct={() => endSilence(silenceId)} />
      )}
    </div>
  );
}

function AcknowledgeDialog({ alert, onClose }: Props & Closable): JSX.Element {
  return (
    <FormDialog
      title="Acknowledge this alert"
      action="Acknowledge"
      onSubmit={(values) => acknowledge(alert.id, values.optional('note'))}
      onClose={onClose}
    >
      <p>The others see that you are on it, and reminders stop. You are still told when it clears.</p>
      <NoteField />
    </FormDialog>
  );
}

function SilenceDialog({ alert, onClose }: Props & Closable): JSX.Element {
  return (
    <FormDialog
      title="Silence this alert"
      action="Silence"
      onSubmit={(values) => silence(alert.id, Number(values.text('hours')) * HOUR_MS, values.optional('note'))}
      onClose={onClose}
    >
      <p>No messages are sent about this trouble on these routers, even if it comes back. It still shows here.</p>
      <SelectField label="For how long" name="hours" options={HOURS} />
      <NoteField />
    </FormDialog>
  );
}

function NoteField(): JSX.Element {
  return <TextField label="Note (optional)" name="note" maxLength={500} autocapitalize="sentences" />;
}
