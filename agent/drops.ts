import { MALFORMED_REASONS } from './wire/message.ts';

/** Why a packet or a message was not used. MESHWARDEN-MIB numbers the reasons by position, so new ones go at the end. */
export const DROP_REASONS = [
  ...MALFORMED_REASONS,
  /** Its addresses are of a family that does not run on the interface. */
  'wrong-family',
  /** A header field is missing, or has a value that its message type forbids. */
  'bad-header',
  'bad-time',
  'repeated-tlv',
  'missing-tlv',
  /** One address has two values, or two roles, that exclude each other. */
  'conflicting-tlvs',
  /** An address cannot have the role that it is given. */
  'bad-address',
  /** The sender claims an address of this router. */
  'own-address',
  'stale-ansn',
  /** A set is at its cap, so all or part of the message was left out. */
  'set-full',
  /** It lacks the signature that this router asks for. */
  'unsigned',
  'unknown-key',
  'bad-signature',
  'no-timestamp',
  'stale-timestamp',
  'revoked',
  /** The sender lists, as its own, an address for which another router signs. */
  'foreign-address',
  /** The far end has not signed a link, which is left out. */
  'unsigned-link',
] as const;

export type DropReason = (typeof DROP_REASONS)[number];

export class Drop {
  readonly reason: DropReason;
  /** The offending value, for the log. */
  readonly detail: string;

  constructor(reason: DropReason, detail: string) {
    this.reason = reason;
    this.detail = detail;
  }
}
