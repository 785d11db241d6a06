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
import type { Changer } from '../changes/apply.ts';
import type { Context } from '../context.ts';
import type { Inventory } from '../inventory/inventory.ts';
import type { Poller } from '../polling/poller.ts';

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

/** The demo's hand on the simulated mesh. */
export interface LabControls {
  /** Throws an InputError if there is no such link. */
  setLink(a: Address, b: Address, state: 'up' | 'down'): void;
}

/** What the routes work with. */
export interface Services extends Context {
  readonly inventory: Inventory;
  readonly poller: Poller;
  readonly changer: Changer;
  readonly metrics: Registry;
  readonly lab: LabControls | undefined;
}
