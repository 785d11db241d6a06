import { Bell, BellOff, Undo2, UserCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Alert } from '../../../nms/http/api.ts';
import { acknowledge, endSilence, silence, unacknowledge } from '../../data/alerts.ts';
import { useMayWrite } from '../../data/session.ts';
import { ActionButton } from '../../ui/action-button.tsx';
import { type Closable, FormDialog } from '../../ui/dialog.tsx';
import { SelectField, TextField } from '../../ui/form.tsx';

const HOUR_MS = 3_600_000;
const HOURS = { 1: '1 hour', 4: '4 hours', 24: '1 day', 168: '1 week', 720: '30 days' };

type Props = { alert: Alert };

/** Each button turns into its opposite, and so keeps the keyboard's focus. */
export function AlertActions({ alert }: Props): JSX.Element | null {
  const [Asking, setAsking] = useState<typeof SilenceDialog>();
  if (!useMayWrite() || alert.state !== 'open') return null;
  const ask = (dialog: typeof SilenceDialog) => async (): Promise<void> => setAsking(() => dialog);
  const silenceId = alert.silence?.id;
  return (
    <div class="actions row-actions">
      {alert.acknowledged ? (
        <ActionButton key="acknowledge" icon={Undo2} label="Hand back" onAct={() => unacknowledge(alert.id)} />
      ) : (
        <ActionButton key="acknowledge" icon={UserCheck} label="Acknowledge" onAct={ask(AcknowledgeDialog)} />
      )}
      {silenceId === undefined ? (
        <ActionButton key="silence" icon={BellOff} label="Silence" onAct={ask(SilenceDialog)} />
      ) : (
        <ActionButton key="silence" icon={Bell} label="End the silence" onAct={() => endSilence(silenceId)} />
      )}
      {Asking && <Asking alert={alert} onClose={() => setAsking(undefined)} />}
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
