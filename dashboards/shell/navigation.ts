/** The URL is the state of every view, so each can be bookmarked, shared and gone back to. */
import { Store, useStore } from '../data/store.ts';

const current = new Store(new URL(location.href));

export function useUrl(): URL {
  return useStore(current);
}

export function navigate(href: string, { replace = false } = {}): void {
  const url = new URL(href, location.href);
  if (url.href === location.href) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', url);
  current.set(url);
}

/** Empty values are left out. */
export function hrefOf(path: string, query: Record<string, string | undefined | null>): string {
  const search = new URLSearchParams(
    Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1])),
  );
  return `${path}${search.toString() && '?'}${search}`;
}

/** This view with some of its query changed. */
export function hrefWith(changes: Record<string, string | undefined>): string {
  const { pathname, searchParams } = current.value;
  return hrefOf(pathname, { ...Object.fromEntries(searchParams), ...changes });
}

/** The value of a query parameter if it is one of `choices`. */
export function useChoice<T extends string>(name: string, choices: readonly T[]): T | undefined {
  const value = useUrl().searchParams.get(name);
  return choices.find((choice) => choice === value);
}

export function routerHref(address: string): string {
  return `/routers/${segmentOf(address)}`;
}

export function linkHref(a: string, b: string): string {
  return `/links/${segmentOf(a)}/${segmentOf(b)}`;
}

function segmentOf(address: string): string {
  return encodeURIComponent(address).replaceAll('%3A', ':');
}

/** Lets plain anchors change the view without loading the page again. */
export function followLinks(): void {
  window.addEventListener('popstate', () => current.set(new URL(location.href)));
  document.addEventListener('click', (event) => {
    const anchor = (event.target as Element).closest('a');
    const isPlain = !(event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
    if (!anchor || !isPlain || anchor.origin !== location.origin || anchor.hash || anchor.target) return;
    if (anchor.hasAttribute('download')) return;
    event.preventDefault();
    navigate(anchor.href);
  });
}
