import { Compass } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useErrorBoundary, useRef } from 'preact/hooks';
import { messageOf } from '../../core/errors.ts';
import { useStatus } from '../data/api.ts';
import { loggedOut } from '../data/http.ts';
import { useStore } from '../data/store.ts';
import { Await } from '../ui/await.tsx';
import { Empty, Notice, PageHeader } from '../ui/surfaces.tsx';
import { Login } from '../views/login.tsx';
import { FreshnessBanner, isOld } from './freshness.tsx';
import { useUrl } from './navigation.ts';
import { Sidebar } from './sidebar.tsx';
import { viewAt } from './views.tsx';

export function App(): JSX.Element {
  return useStore(loggedOut) ? <Login /> : <Shell />;
}

function Shell(): JSX.Element {
  const status = useStatus();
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
          <Await loaded={status}>{() => <Boundary key={pathname}>{viewAt(pathname) ?? <NotFound />}</Boundary>}</Await>
        </div>
      </main>
    </div>
  );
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
