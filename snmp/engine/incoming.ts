import { createHash } from 'node:crypto';
import { type Endpoint, formatEndpoint } from '../../core/datagram.ts';
import type { Message } from '../codec/message.ts';
import type { Pdu } from '../codec/pdu.ts';
import { toHex } from '../octets.ts';
import type { Principal } from '../tree/view.ts';
import type { ErrorStatus, Varbind } from '../value.ts';

/** A PDU that has passed every security check, as the engine hands it to an application. */
export interface Incoming {
  readonly from: Endpoint;
  readonly message: Message;
  readonly principal: Principal;
  readonly contextEngineId: Uint8Array;
  readonly pdu: Pdu;
  readonly varbinds: readonly Varbind[];
  /** How many octets of varbinds the sender can take in an answer. */
  readonly roomOctets: number;
  /** A `list` beyond the room makes the answer tooBig. */
  answer(status: ErrorStatus, index: number, list: Uint8Array): void;
}

/**
 * Two names by which a PDU is known when it comes again. A replay has the same digest, wherever it comes from. A
 * retransmission is signed anew, but has the same source, request-id and varbinds.
 */
export function namesOf({ from, message, pdu }: Incoming): { replay: string; retransmission: string } {
  const retransmission = createHash('sha256')
    .update(`${formatEndpoint(from)}/${pdu.requestId}/`)
    .update(pdu.list)
    .digest('base64');
  return { replay: message.version === 3 ? toHex(message.digest) : retransmission, retransmission };
}
