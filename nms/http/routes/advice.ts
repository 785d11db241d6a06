import { type Advice, AdviceList, AdviceQuery } from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';
import { parseRange } from '../time.ts';
import { findRouter } from './routers.ts';

const DEFAULT_SPAN_MS = 86_400_000;

type Test = (advice: Advice) => boolean;

export function addAdviceRoute(app: App, services: Services): void {
  const summary = 'Propose changes from the history';
  const schema = { summary, tags: ['changes'], querystring: AdviceQuery, response: { 200: AdviceList } };
  app.get('/api/v1/advice', { schema }, async ({ query: { alert, router, from } }) => {
    const { fromMs } = parseRange({ from }, services.clock.wallTime(), DEFAULT_SPAN_MS);
    const tests: Test[] = [];
    if (router !== undefined) tests.push(namesAny([findRouter(services, router).address]));
    if (alert !== undefined) tests.push(bearsOn(services, alert));
    const list = await services.changes.advisor.advise(fromMs);
    return { ...list, advice: list.advice.filter((advice) => tests.every((test) => test(advice))) };
  });
}

function bearsOn({ store }: Services, alertId: number): Test {
  const alert = store.alerts.byId(alertId);
  if (!alert) throw new HttpError(404, `There is no alert ${alertId}.`);
  const addresses = store.alerts.routersOf(alertId).map(({ address }) => address);
  if (alert.kind !== 'neighbor-flapping') {
    return (advice) => advice.kind !== 'longer-intervals' && namesAny(addresses)(advice);
  }
  return ({ evidence }) => evidence.some(({ a, b }) => addresses.includes(a.address) && addresses.includes(b.address));
}

function namesAny(addresses: readonly string[]): Test {
  return ({ routers, evidence }) =>
    [...routers, ...evidence.flatMap(({ a, b, outages }) => (outages > 0 ? [a, b] : []))].some(({ address }) =>
      addresses.includes(address),
    );
}
