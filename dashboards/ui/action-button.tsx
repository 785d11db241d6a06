import type { LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { useAction } from '../data/action.ts';
import { Fault } from './form.tsx';

/** Acts at once, so it is for what can be taken back. */
export function ActionButton({
  icon: Icon,
  label,
  onAct,
}: {
  icon: LucideIcon;
  label: string;
  onAct(): Promise<unknown>;
}): JSX.Element {
  const { run, busy, error } = useAction<void, unknown>(onAct);
  return (
    <>
      <button type="button" class="button" aria-disabled={busy} onClick={() => run()}>
        <Icon /> {label}
      </button>
      <Fault text={error} />
    </>
  );
}
