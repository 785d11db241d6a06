/** Ninux Roma as its file has it, worked out without the lab's own reader. */
import { readFileSync } from 'node:fs';
import type { RouterSummary, Topology } from '../../nms/http/api.ts';
import type { Demo } from './demo.ts';

interface Edge {
  source: string;
  target: string;
}

export const pairOf = ({ source, target }: Edge): string => [source, target].sort().join(' ');

/** The routers and links that can be reached from `home` in a NetJSON file whose ids are addresses. */
export function componentOf(path: string, home: string): { routers: string[]; links: Edge[] } {
  const { links }: { links: Edge[] } = JSON.parse(readFileSync(path, 'utf8'));
  const reached = new Set([home]);
  for (const id of reached) {
    for (const { source, target } of links) if (source === id || target === id) reached.add(source).add(target);
  }
  return { routers: [...reached].sort(), links: links.filter(({ source }) => reached.has(source)) };
}

/** Whether the API has polled that many routers, and draws that many links. */
export async function showsAll(demo: Demo, { routers, links }: ReturnType<typeof componentOf>): Promise<boolean> {
  const up = (await demo.api<RouterSummary[]>('/routers')).filter(({ state }) => state === 'up');
  return up.length >= routers.length && (await demo.api<Topology>('/topology')).links.length >= links.length;
}
