import type { ErrorStatus } from '../value.ts';

export type SnmpErrorKind =
  /** No valid reply came, retries included. */
  | 'timeout'
  /** The agent is alive, and says that the authentication or privacy key is not its own. */
  | 'wrong-key'
  /** The agent is alive, and does not know the user, or not at this security level. */
  | 'unknown-user'
  /** The agent understood and refused: see `status` and `index`. */
  | 'error-status'
  /** The agent's answer breaks the protocol, such as a walk that goes backwards. */
  | 'broken-agent'
  /** A walk met its bound before its end. */
  | 'too-many-rows'
  /** The client was closed. */
  | 'closed';

/** Every way in which a request fails. It never holds a secret, so it may be logged and shown. */
export class SnmpError extends Error {
  override readonly name: string = 'SnmpError';
  readonly kind: SnmpErrorKind;
  readonly status: ErrorStatus | undefined;
  /** The error-index: which varbind was refused, counted from 1. Zero if none is named. */
  readonly index: number;

  constructor(kind: SnmpErrorKind, message: string, status?: ErrorStatus, index = 0) {
    super(message);
    this.kind = kind;
    this.status = status;
    this.index = index;
  }
}
