import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError } from '../../../core/errors.ts';
import type { MaintenanceRequest, MaintenanceWindow } from '../../../nms/http/api.ts';
import { serverNowMs } from '../../data/clock.ts';
import { write } from '../../data/write.ts';
import { type Closable, FormDialog } from '../../ui/dialog.tsx';
import { Checkbox, Checkboxes, localTime, SelectField, TextField, type Values } from '../../ui/form.tsx';
import { type RouterChoice, RouterChooser } from '../../ui/router-chooser.tsx';

export const WINDOWS = '/maintenance-windows';
export const REPEATS = { never: 'Never', daily: 'Every day', weekly: 'Every week', monthly: 'Every month' };
export const WEEKDAYS = { mon: 'Mon', tue: 'Tue', wed: 'Wed', thu: 'Thu', fri: 'Fri', sat: 'Sat', sun: 'Sun' };

const USUAL_LENGTH_MS = 2 * 3_600_000;

export function MaintenanceDialog({ plan, onClose }: Closable & { plan?: MaintenanceWindow }): JSX.Element {
  const [routers, setRouters] = useState<RouterChoice>(plan ? (plan.routers ?? 'all') : []);
  const [repeat, setRepeat] = useState(plan?.repeat ?? 'never');
  const [openedMs] = useState(serverNowMs);
  const timeZone = plan?.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const { start = localTime(openedMs), end = localTime(openedMs + USUAL_LENGTH_MS) } = plan ?? {};
  const save = (values: Values): Promise<MaintenanceWindow> => {
    if (routers.length === 0) throw new InputError('Add a router, or choose the whole mesh.');
    const weekdays = values.choices<keyof typeof WEEKDAYS>('weekdays');
    const body: MaintenanceRequest = {
      name: values.text('name'),
      routers: routers === 'all' ? null : routers,
      coversBehind: routers === 'all' || values.isChecked('behind'),
      timeZone,
      start: values.text('start'),
      end: values.text('end'),
      repeat,
      weekdays: weekdays.length > 0 ? weekdays : undefined,
      until: values.optional('until'),
    };
    return plan ? write('PUT', `${WINDOWS}/${plan.id}`, body) : write('POST', WINDOWS, body);
  };
  return (
    <FormDialog title={plan ? `Edit ${plan.name}` : 'Plan maintenance'} action="Save" onSubmit={save} onClose={onClose}>
      <TextField label="What is being done" name="name" maxLength={200} defaultValue={plan?.name} required />
      <RouterChooser chosen={routers} onChoose={setRouters} />
      {routers !== 'all' && (
        <Checkbox
          label="Also those that are reached only through them"
          name="behind"
          defaultChecked={plan?.coversBehind ?? true}
        />
      )}
      <div class="field-pair">
        <TextField
          label="Start"
          hint={`In ${timeZone}`}
          name="start"
          type="datetime-local"
          defaultValue={start}
          required
        />
        <TextField label="End" name="end" type="datetime-local" defaultValue={end} required />
      </div>
      <SelectField label="Repeat" options={REPEATS} value={repeat} onPick={setRepeat} />
      {repeat === 'weekly' && (
        <Checkboxes
          label="On these days, or else on the day of the start"
          name="weekdays"
          options={WEEKDAYS}
          initial={plan?.weekdays ?? []}
        />
      )}
      {repeat !== 'never' && (
        <TextField label="Last day (optional)" name="until" type="date" defaultValue={plan?.until} />
      )}
    </FormDialog>
  );
}
