/** What may be typed in over what a router says of itself. An empty field goes back to the router's own word. */
import { Pencil } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { Location } from '../../../nms/http/api.ts';
import { useAction } from '../../data/action.ts';
import { overrideRouter } from '../../data/api.ts';
import { useMayWrite } from '../../data/session.ts';
import { COORDINATES_HINT, formatCoordinates, parseCoordinates } from '../../mesh/coordinates.ts';
import { IconButton } from '../../ui/controls.tsx';

export function NameFact({ address, name }: { address: string; name: string }): JSX.Element {
  return (
    <EditableFact
      term="Name"
      value={name}
      hint="Leave it empty to use the router's own name."
      save={(text) => overrideRouter(address, { name: text || null })}
    >
      <bdi>{name}</bdi>
    </EditableFact>
  );
}

export function CoordinatesFact({ address, location }: { address: string; location?: Location }): JSX.Element {
  const value = location ? formatCoordinates(location) : '';
  const save = async (text: string): Promise<void> => {
    const typed = text ? parseCoordinates(text) : null;
    if (typed === undefined) throw new Error(COORDINATES_HINT);
    await overrideRouter(address, { location: typed });
  };
  return (
    <EditableFact
      term="Coordinates"
      value={value}
      hint="Latitude, longitude. Leave it empty to use the router's sysLocation."
      save={save}
    >
      {value || 'unknown'}
    </EditableFact>
  );
}

interface Editable {
  term: string;
  value: string;
  hint: string;
  save(text: string): Promise<void>;
}

function EditableFact({ children, ...editable }: Editable & { children: ComponentChildren }): JSX.Element {
  const mayWrite = useMayWrite();
  const [phase, setPhase] = useState<'editing' | 'closed'>();
  const cell = useRef<HTMLElement>(null);
  useEffect(() => void (phase && cell.current?.querySelector<HTMLElement>('input, button')?.focus()), [phase]);
  const { term } = editable;
  return (
    <div class={phase === 'editing' ? 'editable editing' : 'editable'}>
      <dt>{term}</dt>
      <dd ref={cell}>
        {phase === 'editing' ? (
          <Editor {...editable} close={() => setPhase('closed')} />
        ) : (
          <>
            <span>{children}</span>
            {mayWrite && (
              <IconButton icon={Pencil} label={`Edit the ${term.toLowerCase()}`} onClick={() => setPhase('editing')} />
            )}
          </>
        )}
      </dd>
    </div>
  );
}

function Editor({ term, value, hint, save, close }: Editable & { close(): void }): JSX.Element {
  const id = useId();
  const [text, setText] = useState(value);
  const { run, busy, error } = useAction(async () => {
    // Saving the router's own word unchanged would pin it.
    if (text.trim() !== value) await save(text.trim());
    close();
  });
  const submit = (event: Event): void => {
    event.preventDefault();
    void run(undefined);
  };
  return (
    <form class="field" onSubmit={submit} onKeyDown={({ key }) => key === 'Escape' && close()}>
      <input
        class="input"
        aria-label={term}
        aria-describedby={id}
        aria-invalid={error !== undefined}
        autocomplete="off"
        maxLength={255}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <p id={id} class={error ? 'field-fault' : 'detail'} aria-live="polite">
        {error ?? hint}
      </p>
      <div class="actions">
        <button type="submit" class="button primary" aria-disabled={busy}>
          Save
        </button>
        <button type="button" class="button" onClick={close}>
          Cancel
        </button>
      </div>
    </form>
  );
}
