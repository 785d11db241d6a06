import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import type { Registry } from 'prom-client';
import type { Address } from '../../core/address.ts';
import type { AlertsPart } from '../alerts/index.ts';
import type { ChangesPart } from '../changes/index.ts';
import type { Context } from '../context.ts';
import type { HistoryPart } from '../history/index.ts';
import type { Mesh } from '../mesh.ts';
import type { LabLink, LabRouter } from './api.ts';

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

/** The demo's hand on the simulated mesh. An InputError says that there is no such link or router. */
export interface LabControls {
  setLink(a: Address, b: Address, state: LabLink['state']): void;
  setRouter(address: Address, state: LabRouter['state']): void;
  faults(): {
    readonly links: readonly { readonly a: Address; readonly b: Address; readonly state: LabLink['state'] }[];
    readonly stoppedRouters: readonly Address[];
  };
}

/** What the routes work with. */
export interface Services extends Context {
  readonly mesh: Mesh;
  readonly history: HistoryPart;
  readonly alerts: AlertsPart;
  readonly changes: ChangesPart;
  readonly metrics: Registry;
  readonly lab: LabControls | undefined;
}
