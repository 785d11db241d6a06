/** V8's defaults suit a server. These suit a small board, and save 25 MB on a busy one. */
import { setFlagsFromString } from 'node:v8';
import type { Router } from '../router.ts';

/** From about here on, the optimising compiler saves enough CPU to be worth its 10 MB. */
const MANY_ROUTES = 500;

/** To be called before the agent's modules are loaded, since that is when the heap first grows. */
export function keepSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1 --no-opt');
}

export function speedUpInLargeMesh(router: Router, importedRoutes: () => number): void {
  const { ipv4, ipv6 } = router.stacks;
  const detach = router.olsrv2Events.routesRecalculated.on(() => {
    if (ipv4.olsrv2.routingSet.routes.size + ipv6.olsrv2.routingSet.routes.size + importedRoutes() < MANY_ROUTES)
      return;
    setFlagsFromString('--semi-space-growth-factor=2 --opt');
    detach();
  });
}
