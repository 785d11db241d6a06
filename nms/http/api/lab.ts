/** Routes that exist only in the demo, where `Status.simulated` is true. */
import { type Static, Type } from 'typebox';
import { closed, RouterAddress } from './common.ts';

/** PUT /api/v1/lab/links, which answers with the same body. A link that is `flapping` breaks about every 20 seconds. */
export const LabLink = Type.Object(
  { a: RouterAddress, b: RouterAddress, state: Type.Enum(['up', 'down', 'flapping']) },
  closed,
);
export type LabLink = Static<typeof LabLink>;

/** PUT /api/v1/lab/routers, which answers with the same body. A router stops as in a power cut. */
export const LabRouter = Type.Object({ address: RouterAddress, state: Type.Enum(['running', 'stopped']) }, closed);
export type LabRouter = Static<typeof LabRouter>;

/** GET /api/v1/lab: what is broken on purpose, whether or not the NMS has noticed. */
export const LabFaults = Type.Object({ links: Type.Array(LabLink), stoppedRouters: Type.Array(RouterAddress) });
export type LabFaults = Static<typeof LabFaults>;
