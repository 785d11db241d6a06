import { X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useMesh } from '../data/api.ts';
import { formatNumber } from '../format.ts';
import { RouterPicker } from '../views/map/router-picker.tsx';
import { Await } from './await.tsx';
import { Checkbox } from './form.tsx';

export type RouterChoice = string[] | 'all';

const NAMES_IN_A_LINE = 4;

export function useNameOf(): (address: string) => string {
  const mesh = useMesh().data;
  return (address) => mesh?.routers.get(address)?.name ?? address;
}

/** "roof-1, roof-2, roof-3, roof-4 and 12 more" */
export function RouterNames({ names }: { names: readonly string[] }): JSX.Element {
  const rest = names.length - NAMES_IN_A_LINE;
  return (
    <>
      {names.slice(0, NAMES_IN_A_LINE).flatMap((name, index) => [index > 0 && ', ', <bdi key={name}>{name}</bdi>])}
      {rest > 0 && ` and ${formatNumber(rest)} more`}
    </>
  );
}

export function Chip({ label, onRemove }: { label: string; onRemove(): void }): JSX.Element {
  return (
    <span class="chip">
      <bdi>{label}</bdi>
      <button type="button" aria-label={`Remove ${label}`} onClick={onRemove}>
        <X />
      </button>
    </span>
  );
}

export function RouterChooser({
  chosen,
  onChoose,
}: {
  chosen: RouterChoice;
  onChoose(chosen: RouterChoice): void;
}): JSX.Element {
  const loaded = useMesh();
  const nameOf = useNameOf();
  return (
    <fieldset class="chooser">
      <legend>Routers</legend>
      {chosen !== 'all' && (
        <Await loaded={loaded}>
          {(mesh) => (
            <RouterPicker
              mesh={mesh}
              label="Add a router by name or address"
              onPick={({ address }) => onChoose([...new Set([...chosen, address])])}
            />
          )}
        </Await>
      )}
      {chosen !== 'all' && chosen.length > 0 && (
        <div class="chips">
          {chosen.map((address) => (
            <Chip
              key={address}
              label={nameOf(address)}
              onRemove={() => onChoose(chosen.filter((other) => other !== address))}
            />
          ))}
        </div>
      )}
      <Checkbox
        label="The whole mesh"
        checked={chosen === 'all'}
        onChange={(event) => onChoose(event.currentTarget.checked ? 'all' : [])}
      />
    </fieldset>
  );
}
