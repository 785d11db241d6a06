import { FlaskConical, LogIn, LogOut, Moon, Sun } from 'lucide-preact';
import type { JSX } from 'preact';
import { messageOf } from '../../core/errors.ts';
import { logOut, useStatus } from '../data/api.ts';
import { useSession } from '../data/session.ts';
import { useStore } from '../data/store.ts';
import { formatNumber } from '../format.ts';
import { IconButton } from '../ui/controls.tsx';
import { Badge } from '../ui/surfaces.tsx';
import { FreshnessLight } from './freshness.tsx';
import { useUrl } from './navigation.ts';
import { theme, toggleTheme } from './theme.ts';
import { SECTIONS, sectionAt } from './views.tsx';

/** On a phone it splits into a bar at the top and a menu at the bottom. */
export function Sidebar(): JSX.Element {
  const status = useStatus().data;
  const session = useSession().data;
  const isGuest = session?.role === 'guest';
  const current = sectionAt(useUrl().pathname);
  const leave = (): void => void logOut().catch((error) => alert(`You are still logged in. ${messageOf(error)}`));
  const isDark = useStore(theme) === 'dark';
  return (
    <header class="sidebar">
      <a class="brand" href="/">
        Meshwarden
      </a>
      <nav class="menu" aria-label="Main">
        {SECTIONS.filter(({ path }) => !isGuest || path === '/map').map((section) => {
          const count = (status && section.count?.(status)) ?? 0;
          return (
            <a key={section.path} href={section.path} aria-current={section === current ? 'page' : undefined}>
              <section.icon /> {section.label} {count > 0 && <span class="count">{formatNumber(count)}</span>}
            </a>
          );
        })}
        {isGuest && (
          <a href="/?login">
            <LogIn /> Log in
          </a>
        )}
      </nav>
      {status?.simulated && (
        <Badge tone="info" icon={FlaskConical}>
          Simulated<span class="wide-only"> mesh</span>
        </Badge>
      )}
      {session && !isGuest && (
        <p class="detail wide-only who">
          <bdi>{session.name}</bdi> {session.name !== session.role && `(${session.role})`}
        </p>
      )}
      <div class="sidebar-foot">
        <FreshnessLight />
        <IconButton
          icon={isDark ? Sun : Moon}
          label={`Switch to the ${isDark ? 'light' : 'dark'} theme`}
          onClick={toggleTheme}
        />
        {!isGuest && <IconButton icon={LogOut} label="Log out" onClick={leave} />}
      </div>
    </header>
  );
}
