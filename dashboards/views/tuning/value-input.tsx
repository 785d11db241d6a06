import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ParameterInfo } from '../../../nms/http/api.ts';
import { Select } from '../../ui/form.tsx';

const UNIT_WORDS = { milliseconds: 'seconds', fraction: 'percent', integer: '' };

/** The field for `readValue`, named as the parameter is. */
export function ValueInput({ id, name, unit }: { id: string } & Pick<ParameterInfo, 'name' | 'unit'>): JSX.Element {
  const [hasOwnUnit, setOwnUnit] = useState(false);
  if (unit === 'boolean') return <Select id={id} name={name} options={{ yes: 'Yes', no: 'No' }} />;
  return (
    <div class="with-unit">
      <input
        id={id}
        name={name}
        class="input"
        inputMode="decimal"
        autocomplete="off"
        aria-describedby={`${id}-unit`}
        onInput={(event) => setOwnUnit(/[a-z%]/i.test(event.currentTarget.value))}
      />
      <span id={`${id}-unit`}>{hasOwnUnit ? '' : UNIT_WORDS[unit]}</span>
    </div>
  );
}
