/** A name comes from a router and may hold anything. `<bdi>` keeps its direction marks from turning the text around it. */
import type { JSX } from 'preact';
import { routerHref } from '../shell/navigation.ts';

export function RouterLink({ address, name }: { address: string; name: string }): JSX.Element {
  return (
    <a class="name" href={routerHref(address)}>
      <bdi>{name}</bdi>
    </a>
  );
}

export function LinkName({ link }: { link: Record<'source' | 'target', { name: string }> }): JSX.Element {
  return (
    <span class="name">
      <bdi>{link.source.name}</bdi> <span class="muted">–</span> <bdi>{link.target.name}</bdi>
    </span>
  );
}

/** Nothing for a router that has its address for a name. */
export function AddressOf({ address, name }: { address: string; name: string }): JSX.Element | null {
  return address === name ? null : <span class="detail">{address}</span>;
}
