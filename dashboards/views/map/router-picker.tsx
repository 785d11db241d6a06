import type { JSX } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import type { Mesh, Router } from '../../mesh/mesh.ts';
import { searchRouters } from '../../mesh/search.ts';
import { SearchField } from '../../ui/controls.tsx';
import { AddressOf } from '../../ui/names.tsx';

interface Props {
  mesh: Mesh;
  label: string;
  /** Named in the field while nothing is being typed. */
  picked?: Router;
  onPick(router: Router): void;
}

const SUGGESTIONS = 7;

/** A combobox that finds a router by name or address. */
export function RouterPicker({ mesh, label, picked, onPick }: Props): JSX.Element {
  const id = useId();
  const [text, setText] = useState<string>();
  const [active, setActive] = useState(0);
  const found = useMemo(
    () => (text ? searchRouters(mesh.routers.values(), text).slice(0, SUGGESTIONS) : []),
    [mesh, text],
  );
  const pick = (router: Router | undefined): void => {
    if (!router) return;
    setText(undefined);
    onPick(router);
  };
  const move = (step: number): void => setActive((active + step + found.length) % (found.length || 1));
  const keys: Record<string, () => void> = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    Enter: () => pick(found[active]),
    Escape: () => setText(undefined),
  };
  return (
    <div class="picker">
      <SearchField
        label={label}
        value={text ?? picked?.name ?? ''}
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={found.length > 0}
        aria-controls={id}
        aria-activedescendant={found[active] && `${id}-${active}`}
        onText={(typed) => {
          setText(typed);
          setActive(0);
        }}
        onFocus={(event) => event.currentTarget.select()}
        onBlur={() => setText(undefined)}
        onKeyDown={(event) => {
          if (keys[event.key]) event.preventDefault();
          keys[event.key]?.();
        }}
      />
      <div id={id} class="picker-list" role="listbox" aria-label="Matching routers" hidden={found.length === 0}>
        {found.map((router, index) => (
          <button
            key={router.address}
            id={`${id}-${index}`}
            type="button"
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => pick(router)}
          >
            <bdi class="name">{router.name}</bdi> <AddressOf address={router.address} name={router.name} />
          </button>
        ))}
      </div>
      <div role="status">
        {text && found.length === 0 && <p class="picker-list picker-empty">No router matches.</p>}
      </div>
    </div>
  );
}
