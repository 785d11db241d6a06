/**
 * An extension takes part in a router only through the hooks below. It does no I/O and knows nothing of SNMP.
 *
 * - `router.stacks[family].nhdp.extensions`: HELLOs (HelloExtension).
 * - `router.stacks[family].olsrv2.extensions`: TCs (TcExtension), with `olsrv2.readvertise`.
 * - `router.stacks[family].olsrv2.routingSet.routeVia`: the path to an originator.
 * - `router.messageTypes`: a message type of its own, sent with `router.originate` and `router.relay`.
 * - `router.guards`: sealing and checking every message.
 * - `router.nhdpEvents`, `router.olsrv2Events`, `router.configured` and `router.dropped`: what happens.
 */
import type { Clock } from '../../core/clock.ts';
import type { Random } from '../../core/random.ts';
import type { SequenceNumbers } from '../olsrv2/sequence.ts';
import type { Router } from '../router.ts';

export interface ExtensionHost {
  readonly router: Router;
  readonly clock: Clock;
  readonly random: Random;
  readonly sequenceNumbers: SequenceNumbers;
  warn(message: string): void;
}

/** One instance serves one router. */
export interface Extension {
  /** Called once, before the router is first configured. */
  start(host: ExtensionHost): void;
  /** It leaves no timer. */
  stop?(): void;
}
