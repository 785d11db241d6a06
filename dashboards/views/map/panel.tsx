import { X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { navigate } from '../../shell/navigation.ts';
import { IconButton } from '../../ui/controls.tsx';
import { Elapsed, Exactly } from '../../ui/time.tsx';
import { useMoment } from './moment.ts';
import { mapHref } from './selection.ts';

/** Everything that the canvas shows or does is also here, as text and links. */
export function Panel({
  title,
  isClosable = true,
  children,
}: {
  title: ComponentChildren;
  isClosable?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // The link that led here went with the panel before, and took the keyboard's place in the page with it.
    if (document.activeElement === document.body && navigator.userActivation?.isActive) {
      heading.current?.focus({ preventScroll: true });
    }
  }, []);
  return (
    <section class="card map-panel" aria-label="Details">
      <header class="card-header">
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
        {isClosable && <IconButton icon={X} label="Back to the whole mesh" onClick={() => navigate(mapHref())} />}
      </header>
      {children}
    </section>
  );
}

/** "for 5 minutes", or on the map of an earlier time "since 14:05:30" */
export function Since({ at }: { at: string }): JSX.Element {
  return useMoment() ? (
    <>
      since <Exactly at={at} />
    </>
  ) : (
    <>
      for <Elapsed since={at} />
    </>
  );
}

export function PanelRow({
  href,
  name,
  detail,
  children,
}: {
  href: string;
  name: ComponentChildren;
  detail?: ComponentChildren;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <li class="row">
      <div class="row-main">
        <a class="row-link name" href={href}>
          {name}
        </a>
        {detail && <span class="detail">{detail}</span>}
      </div>
      {children}
    </li>
  );
}
