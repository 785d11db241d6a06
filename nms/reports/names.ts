import type { NamedRouter } from '../http/api.ts';
import type { Store } from '../store/store.ts';

export type Names = (routerId: number) => NamedRouter;

/** Reads each router at most once, and only if it is asked for. */
export function namesIn({ routers }: Store): Names {
  const known = new Map<number, NamedRouter>();
  return (id) => {
    if (!known.has(id)) {
      const { address = '', name = '' } = routers.byId(id) ?? {};
      known.set(id, { address, name });
    }
    return known.get(id) as NamedRouter;
  };
}
