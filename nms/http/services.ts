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
  readonly mesh: Mesh;
  readonly history: HistoryPart;
  readonly alerts: AlertsPart;
  readonly changes: ChangesPart;
  readonly metrics: Registry;
  readonly lab: LabControls | undefined;
}
