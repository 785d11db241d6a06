/** Who is logged in. The NMS enforces the roles; the page only keeps from offering what it would refuse. */
import type { Login, Role, Session } from '../../nms/http/api.ts';
import { useGet } from './api.ts';
import { loggedOut, request } from './http.ts';
import { type Loaded, refreshAll } from './resource.ts';

const RANKS: Record<Session['role'], number> = { guest: 0, viewer: 1, operator: 2, admin: 3 };

export function useSession(): Loaded<Session> {
  return useGet('/session');
}

/** Whether the session has this role or a higher one. */
export function hasRole(session: Session | undefined, role: Role): boolean {
  return RANKS[session?.role ?? 'guest'] >= RANKS[role];
}

/** False until the session is known. */
export function useRole(role: Role): boolean {
  return hasRole(useSession().data, role);
}

export function useMayWrite(): boolean {
  return useRole('operator');
}

export async function logIn(login: Login): Promise<void> {
  await request('POST', '/session', login);
  loggedOut.set(false);
  refreshAll();
}
