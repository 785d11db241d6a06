import { CircleAlert, CircleCheck, CircleHelp, Info, type LucideIcon, TriangleAlert } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { Store, useStore } from '../data/store.ts';
import type { Tone } from './tone.ts';

export const TONE_ICONS: Record<Tone, LucideIcon> = {
  good: CircleCheck,
  warn: TriangleAlert,
  bad: CircleAlert,
  info: Info,
  neutral: CircleHelp,
};

interface Titled {
  title: string;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

/** What a tab in the background has to say before the view's name. */
export const titleFlag = new Store('');

export function useTitle(title: string): void {
  const flag = useStore(titleFlag);
  useEffect(() => {
    document.title = `${flag && `(${flag}) `}${title} · Meshwarden`;
  }, [title, flag]);
}

/** `children` are the line under the title. */
export function PageHeader({ title, actions, children }: Titled): JSX.Element {
  useTitle(title);
  return (
    <header class="page-header">
      <div>
        <h1>
          <bdi>{title}</bdi>
        </h1>
        {children && <p class="muted">{children}</p>}
      </div>
      {actions}
    </header>
  );
}

export function Card({
  title,
  actions,
  children,
  class: extra = '',
  isBusy,
}: Titled & { class?: string; isBusy?: boolean }): JSX.Element {
  return (
    <section class={`card ${extra}`} aria-label={title} aria-busy={isBusy}>
      <header class="card-header">
        <h2>{title}</h2>
        {actions}
      </header>
      {children}
    </section>
  );
}

export function Badge({
  tone,
  icon: Icon,
  children,
}: {
  tone: Tone;
  icon: LucideIcon;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <span class={`badge tone-${tone}`}>
      <Icon /> {children}
    </span>
  );
}

export function Notice({
  tone,
  icon,
  children,
}: {
  tone: Tone;
  icon?: LucideIcon;
  children: ComponentChildren;
}): JSX.Element {
  const Icon = icon ?? TONE_ICONS[tone];
  return (
    <div class={`notice tone-${tone}`}>
      <Icon />
      <div>{children}</div>
    </div>
  );
}

export function Empty({ icon: Icon, title, children }: Titled & { icon: LucideIcon }): JSX.Element {
  return (
    <div class="empty">
      <Icon />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

/** One term of a `<dl class="facts">`. */
export function Fact({ term, children }: { term: ComponentChildren; children: ComponentChildren }): JSX.Element {
  return (
    <div>
      <dt>{term}</dt>
      <dd>{children}</dd>
    </div>
  );
}
