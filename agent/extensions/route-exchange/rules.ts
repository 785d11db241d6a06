/** Which of the kernel's routes are imported. */
import { Address } from '../../../core/address.ts';

/** In each family. With as many withdrawals beside them, a TC stays within what routers keep for one originator. */
export const MOST_IMPORTS = 4096;

export interface TableRoute {
  readonly destination: Address;
  readonly protocol: number;
  readonly table: number;
}

export interface ImportRule {
  readonly protocol: number;
  readonly table: number;
  /** A destination must lie within one of these, if they are given, and within none of `except`. */
  readonly prefixes: readonly Address[] | undefined;
  readonly except: readonly Address[];
  /** It alone decides about default routes, so that none is announced by accident. */
  readonly defaultRoute: boolean;
  readonly distance: number;
  readonly metric: number;
}

/** By destination, with the first rule that takes it. */
export type Imports = ReadonlyMap<Address, ImportRule>;

export function applyRules(rules: readonly ImportRule[], routes: readonly TableRoute[]): Imports {
  const taken = new Map<Address, ImportRule>();
  for (const rule of rules) {
    for (const route of routes) {
      if (!taken.has(route.destination) && takes(rule, route)) taken.set(route.destination, rule);
    }
  }
  return taken;
}

/** At the cap, what is imported stays, and the widest of the rest come first. */
export function capImports(wanted: Imports, present: Imports): Imports {
  if (wanted.size <= MOST_IMPORTS) return wanted;
  const isNew = (destination: Address): number => (present.has(destination) ? 0 : 1);
  const ranked = [...wanted].sort(
    ([a], [b]) => isNew(a) - isNew(b) || a.prefixLength - b.prefixLength || Address.compare(a, b),
  );
  return new Map(ranked.slice(0, MOST_IMPORTS));
}

function takes(rule: ImportRule, { destination, protocol, table }: TableRoute): boolean {
  if (protocol !== rule.protocol || table !== rule.table || !destination.isRoutable) return false;
  const holds = (prefix: Address): boolean => prefix.contains(destination);
  if (rule.except.some(holds)) return false;
  return destination.prefixLength === 0 ? rule.defaultRoute : (rule.prefixes?.some(holds) ?? true);
}
