import type { Endpoint } from '../../core/datagram.ts';
import type { Message } from '../codec/message.ts';
import type { Pdu } from '../codec/pdu.ts';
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
