import { createHash } from 'node:crypto';
import type { Clock } from '../../core/clock.ts';
import { formatEndpoint } from '../../core/datagram.ts';
import { isConfirmed } from '../codec/pdu.ts';
import { toHex } from '../octets.ts';
import { Recent } from '../recent.ts';
import { REPLAYABLE_MS } from '../usm/engine-time.ts';
import type { Incoming } from './incoming.ts';

/** A smaller request-id may come from a counter or from 16 bits, so two senders may well use the same one. */
const LEAST_UNIQUE_REQUEST_ID = 2 ** 16;

/**
 * Knows a PDU when it comes again within the time window, which USM alone lets through. A replay has the same digest,
 * wherever it comes from. A retransmission is signed anew, but has the same user, context, request-id and varbinds. No key
 * vouches for its source, so that counts only where nothing else tells two senders apart.
 */
export class Repeats<T> {
  readonly #byDigest: Recent<{ readonly result: T }>;
  readonly #byRequest: Recent<{ readonly result: T; readonly content: string }>;

  constructor(clock: Clock, capacity: number) {
    this.#byDigest = new Recent(clock, capacity, REPLAYABLE_MS);
    this.#byRequest = new Recent(clock, capacity, REPLAYABLE_MS);
  }

  /** The result of `act`, which runs only the first time. If it throws, that time does not count. */
  once({ from, message, principal, contextEngineId, pdu }: Incoming, act: () => T): T {
    const digest = message.version === 3 ? toHex(message.digest) : undefined;
    const replayed = digest && this.#byDigest.get(digest);
    if (replayed) return replayed.result;

    const source = Math.abs(pdu.requestId) < LEAST_UNIQUE_REQUEST_ID ? formatEndpoint(from) : '';
    // An inform names its sender's engine as the context.
    const request = `${source}/${toHex(contextEngineId)}/${pdu.requestId}/${principal.name}`;
    const content = createHash('sha256').update(pdu.list).digest('base64');
    const earlier = this.#byRequest.get(request);
    const entry = earlier?.content === content ? earlier : { result: act(), content };
    if (digest) this.#byDigest.set(digest, entry);
    if (isConfirmed(pdu.type) && entry !== earlier) this.#byRequest.set(request, entry);
    return entry.result;
  }
}
