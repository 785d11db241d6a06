/** Someone who uses the API while virtual time passes. The benchmark uses it too, so it knows nothing of Vitest. */
import type { Address } from '../../../core/address.ts';
import type { VirtualClock } from '../../../lab/virtual-clock.ts';
import type { AdviceList, Change, ChangeRequest } from '../../../nms/http/api.ts';
import type { Nms } from '../../../nms/nms.ts';
import { settle } from '../../support/lab.ts';

export function operate({ app }: Pick<Nms, 'app'>, clock: VirtualClock, token: string) {
  const headers = { authorization: `Bearer ${token}` };
  async function call<T>(method: 'GET' | 'POST', route: string, payload?: object) {
    const reply = await settle(clock, app.inject({ method, url: `/api/v1${route}`, payload, headers }));
    return { status: reply.statusCode, body: reply.json<T>() };
  }
  const show = async (id: number) => (await call<Change>('GET', `/changes/${id}`)).body;
  const post = async (route: string, payload?: object) => {
    const { status, body } = await call<Change>('POST', route, payload);
    return { status, ...body };
  };
  async function ended({ id }: { id: number }) {
    while ((await show(id)).state === 'running') await clock.runForAsync(5000);
    return show(id);
  }
  const advice = async (query = '') => (await call<AdviceList>('GET', `/advice${query}`)).body;
  return {
    call,
    show,
    post,
    ended,
    advice,
    change: (routers: Address[] | 'all', set: ChangeRequest['set'], more: Partial<ChangeRequest> = {}) =>
      post('/changes', { routers, set, ...more }),
    /** Posts every piece of advice as it is, and waits for the outcome. */
    async followAdvice() {
      const begun = [];
      for (const { kind, change } of (await advice()).advice) {
        if (change) begun.push({ kind, ...(await post('/changes', change)) });
      }
      const followed = [];
      for (const { kind, ...change } of begun) followed.push({ kind, ...(await ended(change)) });
      return followed;
    },
  };
}
