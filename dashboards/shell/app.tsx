import { Compass } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useErrorBoundary, useRef } from 'preact/hooks';
import { messageOf } from '../../core/errors.ts';
import { useMesh, useStatus } from '../data/api.ts';
import { loggedOut } from '../data/http.ts';
import { listenForNews } from '../data/live.ts';
import { useSession } from '../data/session.ts';
import { useStore } from '../data/store.ts';
import { Await } from '../ui/await.tsx';
import { Empty, Notice, PageHeader, titleFlag } from '../ui/surfaces.tsx';
import { Login } from '../views/login.tsx';
import { FreshnessBanner, isOld } from './freshness.tsx';
import { navigate, useUrl } from './navigation.ts';
import { Sidebar } from './sidebar.tsx';
import { viewAt } from './views.tsx';

export function App(): JSX.Element {
  return useStore(loggedOut) ? <Login /> : <Gate />;
}

/** A guest sees the public map, and is asked to log in for anything else. */
function Gate(): JSX.Element | null {
  const isGuest = useSession().data?.role === 'guest';
  const { pathname, searchParams } = useUrl();
  const isLanding = isGuest && pathname === '/' && !searchParams.has('login');
  useEffect(() => void (isLanding && navigate('/map', { replace: true })), [isLanding]);
  if (isLanding) return null;
  return isGuest && pathname !== '/map' ? <Login /> : <Shell />;
}

function Shell(): JSX.Element {
  const status = useStatus();
  const session = useSession();
  const isAdmitted = session.data !== undefined;
  useEffect(() => (isAdmitted ? listenForNews() : undefined), [isAdmitted]);
  const flag = isOld(status) ? 'Old data' : String(status.data?.openAlerts || '');
  useEffect(() => {
    titleFlag.set(flag);
    return () => titleFlag.set('');
  }, [flag]);
  const { pathname } = useUrl();
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(pathname);
  useEffect(() => {
    // As on a new page: a screen reader starts at the top of the view.
    if (shownPath.current === pathname) return;
    shownPath.current = pathname;
    main.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, [pathname]);

  return (
    <div class="shell">
      <a class="skip-link button" href="#main">
        Skip to the content
      </a>
      <Sidebar />
      <main id="main" ref={main} tabIndex={-1}>
        <FreshnessBanner />
        <div class={isOld(status) ? 'view old' : 'view'}>
          {(pathname === '/' || pathname === '/map') && <EarlyMesh />}
          <Await loaded={isAdmitted ? status : { error: session.error }}>
            {() => <Boundary key={pathname}>{viewAt(pathname) ?? <NotFound />}</Boundary>}
          </Await>
        </div>
      </main>
    </div>
  );
}

/** The largest reply is asked for at once, not after the session and the status. */
function EarlyMesh(): null {
  useMesh();
  return null;
}

/** A view that throws would otherwise freeze, and go on showing old data as new. */
function Boundary({ children }: { children: ComponentChildren }): ComponentChildren {
  const [error] = useErrorBoundary((caught) => console.error(caught));
  return error ? <Notice tone="bad">This view has failed: {messageOf(error)}. Reload the page.</Notice> : children;
}

function NotFound(): JSX.Element {
  return (
    <>
      <PageHeader title="Page not found" />
      <Empty icon={Compass} title="There is nothing at this address">
        <a href="/">Go to the overview</a>
      </Empty>
    </>
  );
}
