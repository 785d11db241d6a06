import { ChevronDown, type LucideIcon, Search } from 'lucide-preact';
import type { ComponentChildren, HTMLAttributes, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber } from '../format.ts';

export function IconButton({
  icon: Icon,
  label,
  onClick,
}: {
  icon: LucideIcon;
  label: string;
  onClick(): void;
}): JSX.Element {
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} onClick={onClick}>
      <Icon />
    </button>
  );
}

export interface Tab {
  label: string;
  href: string;
  isCurrent: boolean;
  count?: number;
}

/** A choice that is part of the URL. */
export function Tabs({ label, tabs }: { label: string; tabs: readonly Tab[] }): JSX.Element {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map(({ label, href, isCurrent, count }) => (
        <a key={label} href={href} aria-current={isCurrent || undefined}>
          {label}
          {count !== undefined && <span class="muted"> {formatNumber(count)}</span>}
        </a>
      ))}
    </nav>
  );
}

interface SearchFieldProps extends HTMLAttributes<HTMLInputElement> {
  label: string;
  value: string;
  role?: 'combobox';
  onText(text: string): void;
}

export function SearchField({ label, onText, ...input }: SearchFieldProps): JSX.Element {
  return (
    <div class="search-field">
      <Search />
      <input
        type="text"
        inputMode="search"
        class="input"
        aria-label={label}
        placeholder={label}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        onInput={(event) => onText(event.currentTarget.value)}
        {...input}
      />
    </div>
  );
}

interface PagedProps<T> {
  items: readonly T[];
  pageSize: number;
  children(shown: readonly T[]): ComponentChildren;
}

/** Thousands of rows at once would stall the page. */
export function Paged<T>({ items, pageSize, children }: PagedProps<T>): JSX.Element {
  const [limit, setLimit] = useState(pageSize);
  return (
    <>
      {children(items.slice(0, limit))}
      {items.length > limit && (
        <button type="button" class="show-more" onClick={() => setLimit(limit + Math.max(50, pageSize))}>
          Show more ({formatNumber(items.length - limit)} left) <ChevronDown />
        </button>
      )}
    </>
  );
}
