import { type LucideIcon, X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { IconButton } from './controls.tsx';
import { Form, type FormProps, type Values } from './form.tsx';

export interface Closable {
  onClose(): void;
}

/** Open for as long as it is rendered. */
export function Dialog({
  title,
  onClose,
  children,
}: Closable & { title: string; children: ComponentChildren }): JSX.Element {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    const opener = document.activeElement as HTMLElement | null;
    element?.showModal();
    element?.querySelector<HTMLElement>('input, select')?.focus();
    return () => {
      element?.close();
      opener?.focus();
    };
  }, []);
  return (
    <dialog ref={dialog} class="dialog" aria-labelledby={id} onClose={onClose}>
      <header class="card-header">
        <h2 id={id}>
          <bdi>{title}</bdi>
        </h2>
        <IconButton icon={X} label="Close" onClick={onClose} />
      </header>
      {children}
    </dialog>
  );
}

/** It closes once `onSubmit` has succeeded. */
export function FormDialog({
  title,
  onClose,
  onSubmit,
  ...form
}: Closable & FormProps & { title: string }): JSX.Element {
  const submit = async (values: Values): Promise<void> => {
    await onSubmit(values);
    onClose();
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <Form {...form} onSubmit={submit} onCancel={onClose} />
    </Dialog>
  );
}

interface OpenerProps {
  label: string;
  icon: LucideIcon;
  /** `icon` shows no label. */
  look?: 'plain' | 'primary' | 'icon';
}

/** A button, and the dialog that it opens. */
export function Opener({
  label,
  icon: Icon,
  look = 'plain',
  children,
}: OpenerProps & { children(close: () => void): JSX.Element }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const open = (): void => setOpen(true);
  return (
    <>
      {look === 'icon' ? (
        <IconButton icon={Icon} label={label} onClick={open} />
      ) : (
        <button type="button" class={look === 'primary' ? 'button primary' : 'button'} onClick={open}>
          <Icon /> {label}
        </button>
      )}
      {isOpen && children(() => setOpen(false))}
    </>
  );
}

/** Asks before it acts. `children` say what will follow. */
export function ConfirmButton({
  action,
  onConfirm,
  children,
  ...opener
}: OpenerProps & { action: string; onConfirm(): Promise<unknown>; children: ComponentChildren }): JSX.Element {
  return (
    <Opener {...opener}>
      {(close) => (
        <FormDialog title={`${opener.label}?`} action={action} isDangerous onSubmit={onConfirm} onClose={close}>
          <p>{children}</p>
        </FormDialog>
      )}
    </Opener>
  );
}
