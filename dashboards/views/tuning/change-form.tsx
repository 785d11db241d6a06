import { X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { InputError } from '../../../core/errors.ts';
import type { ChangeRequest, ParameterInfo, RouterParameters } from '../../../nms/http/api.ts';
import { IconButton } from '../../ui/controls.tsx';
import { Form, More, Select, SelectField, TextField, type Values } from '../../ui/form.tsx';
import { type RouterChoice, RouterChooser } from '../../ui/router-chooser.tsx';
import { SOURCES } from './differences.tsx';
import { PreviewDialog } from './preview.tsx';
import { ValueInput } from './value-input.tsx';
import { type ParameterName, PLAIN_NAMES, readValue, showValue, type Value } from './values.ts';

const MODES = { value: 'Set to', formula: 'Automatic', file: 'As in its file' };
type Mode = keyof typeof MODES;

const PACES = { growing: 'One router first, then more and more', single: 'One at a time', all: 'All at once' };
const STAGES = { growing: undefined, single: [1], all: [10_000] };

interface Props {
  catalog: readonly ParameterInfo[];
  routers: RouterChoice;
  onRouters(routers: RouterChoice): void;
  /** The first router's. */
  current?: RouterParameters;
}

export function ChangeForm({ catalog, routers, onRouters, current }: Props): JSX.Element {
  const [names, setNames] = useState<ParameterName[]>(['helloInterval']);
  const [request, setRequest] = useState<ChangeRequest>();
  const chosen = names.flatMap((name) => catalog.filter((info) => info.name === name));
  const others = catalog
    .filter(({ name }) => !names.includes(name))
    .map(({ name, rfcName }) => [name, `${PLAIN_NAMES[name]} (${rfcName})`]);
  return (
    <>
      <Form action="Preview" onSubmit={(values) => setRequest(requestOf(routers, chosen, values))}>
        <RouterChooser chosen={routers} onChoose={onRouters} />
        {chosen.map((info) => (
          <ParameterField
            key={info.name}
            info={info}
            current={current}
            onRemove={() => setNames(names.filter((name) => name !== info.name))}
          />
        ))}
        <Select<ParameterName | ''>
          aria-label="Add a parameter"
          options={{ '': 'Add a parameter…', ...Object.fromEntries(others) }}
          value=""
          onPick={(name) => name && setNames([...names, name])}
        />
        <More title="More options">
          <SelectField label="Roll-out" name="pace" options={PACES} />
          <TextField label="Only on this interface" name="interface" hint="Leave it empty for all mesh interfaces." />
        </More>
      </Form>
      {request && <PreviewDialog request={request} onClose={() => setRequest(undefined)} />}
    </>
  );
}

/** A field that is left empty changes nothing. */
function requestOf(routers: RouterChoice, chosen: readonly ParameterInfo[], values: Values): ChangeRequest {
  if (routers.length === 0) throw new InputError('Add a router, or choose the whole mesh.');
  const wishes = chosen.flatMap((info): [ParameterName, Value | Mode][] => {
    const mode = values.choice<Mode>(`${info.name}-mode`);
    if (mode !== 'value') return [[info.name, mode]];
    return values.text(info.name) ? [[info.name, readValue(info, values.text(info.name))]] : [];
  });
  if (wishes.length === 0) throw new InputError('Type a new value for a parameter.');
  return {
    routers,
    set: Object.fromEntries(wishes),
    interface: values.optional('interface'),
    stages: STAGES[values.choice<keyof typeof PACES>('pace')],
  };
}

function ParameterField({
  info: { name, rfcName, unit, description, default: usual },
  current,
  onRemove,
}: Pick<Props, 'current'> & { info: ParameterInfo; onRemove(): void }): JSX.Element {
  const id = useId();
  const [mode, setMode] = useState<Mode>('value');
  const now = current?.values
    .filter(({ parameter }) => parameter === name)
    .map(({ value, source }) => `${showValue(unit, value)}${source === 'formula' ? '' : ` (${SOURCES[source]})`}`);
  return (
    <div class="parameter">
      <header>
        <label for={id}>
          {PLAIN_NAMES[name]} <span class="detail">{rfcName}</span>
        </label>
        <IconButton icon={X} label={`Leave ${rfcName} as it is`} onClick={onRemove} />
      </header>
      <p class="muted">{description}</p>
      <div class="field-row">
        <Select
          aria-label={`How to set ${rfcName}`}
          name={`${name}-mode`}
          options={MODES}
          value={mode}
          onPick={setMode}
        />
        {mode === 'value' && <ValueInput id={id} name={name} unit={unit} />}
      </div>
      <p class="detail">
        {mode === 'formula' && 'It will follow the other parameters, as the standard proposes. '}
        {now && (
          <>
            Now {[...new Set(now)].join(' and ')} on <bdi>{current?.name}</bdi>.{' '}
          </>
        )}
        The default is {showValue(unit, usual)}.
      </p>
    </div>
  );
}
