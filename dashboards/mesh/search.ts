import { compareText } from '../format.ts';

interface Named {
  readonly name: string;
  readonly address: string;
}

const fold = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** The routers whose name or address holds the text, whatever its case and accents. The closest matches come first. */
export function searchRouters<T extends Named>(routers: Iterable<T>, text: string): T[] {
  const query = fold(text.trim());
  const rankOf = (field: string): number => {
    if (field === query) return 0;
    return field.startsWith(query) ? 1 : field.includes(query) ? 2 : Infinity;
  };
  return [...routers]
    .map((router) => ({ router, rank: Math.min(rankOf(fold(router.name)), rankOf(router.address)) }))
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank || compareText(a.router.name, b.router.name))
    .map(({ router }) => router);
}
