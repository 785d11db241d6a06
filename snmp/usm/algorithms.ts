/** The hashes and ciphers behind each protocol (RFC 3414, 3826, 7860), as the net-snmp package defines them. */
import snmp from 'net-snmp';
import type { AuthProtocol, PrivProtocol } from '../credentials.ts';

export interface Algorithm {
  /** As node:crypto knows it. */
  readonly name: string;
  readonly keyOctets: number;
}

export interface AuthAlgorithm extends Algorithm {
  readonly digestOctets: number;
}

interface Definition {
  readonly CRYPTO_ALGORITHM: string;
  readonly KEY_LENGTH: number;
  readonly AUTHENTICATION_CODE_LENGTH: number;
}

const { Authentication, AuthProtocols, Encryption, PrivProtocols } = snmp;

function lookUp(definitions: object, protocol: number): AuthAlgorithm {
  const found = (definitions as Record<number, Definition>)[protocol] as Definition;
  return { name: found.CRYPTO_ALGORITHM, keyOctets: found.KEY_LENGTH, digestOctets: found.AUTHENTICATION_CODE_LENGTH };
}

export const AUTH_ALGORITHMS: Readonly<Record<AuthProtocol, AuthAlgorithm>> = {
  sha1: lookUp(Authentication.algorithms, AuthProtocols.sha),
  sha224: lookUp(Authentication.algorithms, AuthProtocols.sha224),
  sha256: lookUp(Authentication.algorithms, AuthProtocols.sha256),
  sha384: lookUp(Authentication.algorithms, AuthProtocols.sha384),
  sha512: lookUp(Authentication.algorithms, AuthProtocols.sha512),
};

export const PRIV_ALGORITHMS: Readonly<Record<PrivProtocol, Algorithm>> = {
  aes128: lookUp(Encryption.algorithms, PrivProtocols.aes),
  aes256: lookUp(Encryption.algorithms, PrivProtocols.aes256b),
};
