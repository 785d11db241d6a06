/** The pieces that alerts' sentences and evidence are made of. */
import { describeDuration } from '../../core/duration.ts';
import type { Evidence } from '../http/api.ts';
import type { NamedRouter } from '../store/alerts/alerts.ts';

const MOST_NAMED = 5;
export const MOST_EVIDENCE = 20;

/** "A", "A and B", or "A, B, C, D and 7 more". */
export function listOf(items: readonly string[]): string {
  const shown =
    items.length > MOST_NAMED ? [...items.slice(0, MOST_NAMED - 1), `${items.length - MOST_NAMED + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : (shown[0] ?? '');
}

export function namesOf(routers: readonly NamedRouter[]): string {
  return listOf(routers.map(({ name }) => name));
}

/** "7 times in 20 minutes" */
export function howOften(count: number, spanMs: number): string {
  return count === 1 ? 'once' : `${count} times in ${describeDuration(spanMs)}`;
}

export function linkEvidence(one: NamedRouter, other: NamedRouter): Evidence {
  return { view: 'link', label: `${one.name} – ${other.name}`, router: one.address, peer: other.address };
}

export function routerEvidence({ name, address }: NamedRouter): Evidence {
  return { view: 'router', label: name, router: address };
}
