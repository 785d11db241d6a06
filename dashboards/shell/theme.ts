import { useMemo } from 'preact/hooks';
import { Store, useStore } from '../data/store.ts';

export type Theme = 'light' | 'dark';

const TOKENS = [
  'surface',
  'text',
  'muted',
  'border',
  'good',
  'warn',
  'bad',
  'info',
  'link',
  'weak',
  'island',
  'font',
] as const;
/** The style sheet's tokens, for what is drawn on a canvas. */
export type Palette = Readonly<Record<(typeof TOKENS)[number], string>>;

const STORAGE_KEY = 'meshwarden-theme';
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (prefersDark.matches ? 'dark' : 'light');

export const theme = new Store<Theme>(systemTheme());

/** Follows the system, unless the viewer has chosen otherwise. */
export function applyTheme(): void {
  const apply = (): void => {
    const chosen = withStorage((storage) => storage.getItem(STORAGE_KEY));
    show(chosen === 'light' || chosen === 'dark' ? chosen : systemTheme());
  };
  apply();
  prefersDark.addEventListener('change', apply);
}

export function toggleTheme(): void {
  const next = theme.value === 'dark' ? 'light' : 'dark';
  withStorage((storage) =>
    next === systemTheme() ? storage.removeItem(STORAGE_KEY) : storage.setItem(STORAGE_KEY, next),
  );
  show(next);
}

export function usePalette(): Palette {
  const current = useStore(theme);
  return useMemo(() => {
    const style = getComputedStyle(document.documentElement);
    return Object.fromEntries(TOKENS.map((token) => [token, style.getPropertyValue(`--${token}`).trim()])) as Palette;
  }, [current]);
}

function show(next: Theme): void {
  document.documentElement.dataset.theme = next;
  theme.set(next);
}

/** A browser that blocks storage throws. The choice then lasts as long as the page. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
