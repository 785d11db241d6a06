export const AUTH_PROTOCOLS = ['sha1', 'sha224', 'sha256', 'sha384', 'sha512'] as const;
/** `aes256` is what Net-SNMP calls AES-256. */
export const PRIV_PROTOCOLS = ['aes128', 'aes256'] as const;

export type AuthProtocol = (typeof AUTH_PROTOCOLS)[number];
export type PrivProtocol = (typeof PRIV_PROTOCOLS)[number];
export type SecurityLevel = 'noAuthNoPriv' | 'authNoPriv' | 'authPriv';

/**
 * An SNMPv3 user. Each secret is a passphrase, or a key that is already localised for one engine. The security level
 * follows from the secrets that are given: both make authPriv.
 */
export interface UsmCredentials {
  readonly user: string;
  /** SHA-256 unless given. */
  readonly authProtocol?: AuthProtocol;
  readonly authPassphrase?: string;
  readonly authKey?: Uint8Array;
  /** AES-128 unless given. */
  readonly privProtocol?: PrivProtocol;
  readonly privPassphrase?: string;
  readonly privKey?: Uint8Array;
}

/** SNMPv2c. */
export interface CommunityCredentials {
  readonly community: string;
}

export type Credentials = UsmCredentials | CommunityCredentials;
