/** Forms keep their values in their fields, so that fresh data never disturbs what is being typed. */
import type { ComponentChildren, InputHTMLAttributes, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { useAction } from '../data/action.ts';
import { Notice } from './surfaces.tsx';

export class Values {
  readonly #data: FormData;

  constructor(form: HTMLFormElement) {
    this.#data = new FormData(form);
  }

  /** As typed: spaces may be part of a password. */
  exact(name: string): string {
    return String(this.#data.get(name) ?? '');
  }

  text(name: string): string {
    return this.exact(name).trim();
  }

  optional(name: string): string | undefined {
    return this.text(name) || undefined;
  }

  choice<T extends string>(name: string): T {
    return this.exact(name) as T;
  }

  choices<T extends string>(name: string): T[] {
    return this.#data.getAll(name) as T[];
  }

  isChecked(name: string): boolean {
    return this.#data.has(name);
  }
}

export interface FormProps {
  /** The label of the button that sends it. */
  action: string;
  isDangerous?: boolean;
  /** What it throws is shown above the buttons. */
  onSubmit(values: Values): unknown;
  onCancel?(): void;
  children?: ComponentChildren;
}

export function Form({ action, isDangerous, onSubmit, onCancel, children }: FormProps): JSX.Element {
  const { run, busy, error } = useAction(async (values: Values) => onSubmit(values));
  const submit = (event: Event): void => {
    event.preventDefault();
    void run(new Values(event.currentTarget as HTMLFormElement));
  };
  return (
    <form class="form" onSubmit={submit}>
      {children}
      <footer>
        <Fault text={error} />
        <div class="actions">
          {onCancel && (
            <button type="button" class="button" onClick={onCancel}>
              Cancel
            </button>
          )}
          <button type="submit" class={isDangerous ? 'button danger' : 'button primary'} aria-disabled={busy}>
            {busy ? `${action}…` : action}
          </button>
        </div>
      </footer>
    </form>
  );
}

export function Fault({ text }: { text?: string }): JSX.Element | null {
  if (!text) return null;
  return (
    <div class="fault" role="alert">
      <Notice tone="bad">{text}</Notice>
    </div>
  );
}

interface Labelled {
  label: string;
  hint?: ComponentChildren;
}

type Wiring = { id: string; 'aria-describedby'?: string };

function Field({ label, hint, children }: Labelled & { children(wiring: Wiring): JSX.Element }): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && (
        <p id={`${id}-hint`} class="detail">
          {hint}
        </p>
      )}
    </div>
  );
}

export function TextField({ label, hint, ...input }: Labelled & InputHTMLAttributes<HTMLInputElement>): JSX.Element {
  return (
    <Field label={label} hint={hint}>
      {(wiring) => <input class="input" autocomplete="off" autocapitalize="off" {...wiring} {...input} />}
    </Field>
  );
}

/** Labels by value. */
export type Options<T extends string> = Readonly<Record<T, string>>;

interface SelectProps<T extends string> extends Partial<Wiring> {
  options: Options<T>;
  name?: string;
  'aria-label'?: string;
  /** With `onPick`. Without them, the field keeps its own value, from `initial` on. */
  value?: NoInfer<T>;
  initial?: NoInfer<T>;
  onPick?(value: NoInfer<T>): void;
}

export function Select<T extends string>({ options, initial, onPick, ...select }: SelectProps<T>): JSX.Element {
  // Preact would put the first choice back at each render if it were given as `selected`.
  const choose = (option: HTMLOptionElement | null): void => {
    if (option && option.value === initial && !option.defaultSelected) option.defaultSelected = true;
  };
  return (
    <select class="input" onChange={(event) => onPick?.(event.currentTarget.value as T)} {...select}>
      {Object.entries<string>(options).map(([value, label]) => (
        <option key={value} value={value} ref={choose}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function SelectField<T extends string>({ label, hint, ...select }: Labelled & SelectProps<T>): JSX.Element {
  return (
    <Field label={label} hint={hint}>
      {(wiring) => <Select {...wiring} {...select} />}
    </Field>
  );
}

type CheckboxProps = Pick<
  InputHTMLAttributes<HTMLInputElement>,
  'name' | 'value' | 'checked' | 'defaultChecked' | 'required' | 'onChange'
>;

export function Checkbox({ label, ...input }: { label: string } & CheckboxProps): JSX.Element {
  return (
    <label class="checkbox">
      <input {...input} type="checkbox" /> {label}
    </label>
  );
}

interface CheckboxesProps<T extends string> {
  label: string;
  name: string;
  options: Options<T>;
  initial: readonly T[];
}

export function Checkboxes<T extends string>({ label, name, options, initial }: CheckboxesProps<T>): JSX.Element {
  return (
    <fieldset class="checkboxes">
      <legend>{label}</legend>
      {(Object.entries(options) as [T, string][]).map(([value, text]) => (
        <Checkbox key={value} label={text} name={name} value={value} defaultChecked={initial.includes(value)} />
      ))}
    </fieldset>
  );
}

/** What few people need. */
export function More({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <details class="more">
      <summary>{title}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}

/** A time in the viewer's zone, as a `datetime-local` field holds it. */
export function localTime(timeMs: number): string {
  return new Date(timeMs - new Date(timeMs).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}
