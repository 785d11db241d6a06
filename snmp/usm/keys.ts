/** From passphrases to keys that are good for one engine only (RFC 3414 §2.6, RFC 7860 §9.3). */
import { createHash } from 'node:crypto';
import { InputError } from '../../core/errors.ts';
import { MAX_NAME_OCTETS } from '../codec/pdu.ts';
import type { AuthProtocol, PrivProtocol, SecurityLevel, UsmCredentials } from '../credentials.ts';
import { AUTH_ALGORITHMS, PRIV_ALGORITHMS } from './algorithms.ts';

export interface LocalisedCredentials {
  readonly user: string;
  readonly authProtocol: AuthProtocol;
  readonly authKey: Uint8Array | undefined;
  readonly privProtocol: PrivProtocol;
  readonly privKey: Uint8Array | undefined;
}

/** RFC 3414 §11.2. */
const SHORTEST_PASSPHRASE_OCTETS = 8;
const STRETCHED_OCTETS = 2 ** 20;
const MOST_MASTER_KEYS = 1024;

/** Stretching takes milliseconds and localising microseconds, so a process stretches each passphrase once. */
const masterKeys = new Map<string, Uint8Array>();

/** The same user, with keys for `engineId` in place of passphrases. Keys that are given are taken to be for it. */
export function localiseKeys(credentials: UsmCredentials, engineId: Uint8Array): LocalisedCredentials {
  checkCredentials(credentials);
  const { user, authProtocol = 'sha256', privProtocol = 'aes128' } = credentials;
  const hash = AUTH_ALGORITHMS[authProtocol].name;
  const localise = (passphrase: string | undefined): Uint8Array | undefined => {
    if (passphrase === undefined) return undefined;
    const master = masterKey(hash, passphrase);
    return digestOf(hash, master, engineId, master);
  };
  const authKey = credentials.authKey ?? localise(credentials.authPassphrase);
  const privKey = credentials.privKey ?? localise(credentials.privPassphrase);
  const { keyOctets } = PRIV_ALGORITHMS[privProtocol];
  return { user, authProtocol, authKey, privProtocol, privKey: privKey && fitKey(hash, privKey, keyOctets) };
}

export function securityLevelOf(credentials: UsmCredentials): SecurityLevel {
  if ((credentials.privKey ?? credentials.privPassphrase) !== undefined) return 'authPriv';
  return (credentials.authKey ?? credentials.authPassphrase) === undefined ? 'noAuthNoPriv' : 'authNoPriv';
}

/** Throws an InputError that names the fault, and never a secret. */
export function checkCredentials(credentials: UsmCredentials): void {
  const fault = faultOf(credentials);
  if (fault) throw new InputError(`SNMP user ${JSON.stringify(credentials.user)}: ${fault}`);
}

function faultOf(credentials: UsmCredentials): string | undefined {
  const { user, authProtocol = 'sha256', privProtocol = 'aes128', authKey, privKey } = credentials;
  if (user === '' || Buffer.byteLength(user) > MAX_NAME_OCTETS) return `a name has 1 to ${MAX_NAME_OCTETS} octets`;
  for (const kind of ['auth', 'priv'] as const) {
    const passphrase = credentials[`${kind}Passphrase`];
    if (passphrase === undefined) continue;
    if (credentials[`${kind}Key`]) return `give ${kind}Passphrase or ${kind}Key, not both`;
    if (Buffer.byteLength(passphrase) < SHORTEST_PASSPHRASE_OCTETS) {
      return `${kind}Passphrase needs at least ${SHORTEST_PASSPHRASE_OCTETS} characters`;
    }
  }
  if (securityLevelOf(credentials) === 'authPriv' && !authKey && credentials.authPassphrase === undefined) {
    return 'privacy needs authPassphrase or authKey too';
  }
  const hashOctets = AUTH_ALGORITHMS[authProtocol].keyOctets;
  const cipherOctets = PRIV_ALGORITHMS[privProtocol].keyOctets;
  if (authKey && authKey.length !== hashOctets) {
    return `an authKey for ${authProtocol} has ${hashOctets} octets, not ${authKey.length}`;
  }
  if (privKey && privKey.length !== cipherOctets && privKey.length !== hashOctets) {
    return `a privKey for ${privProtocol} has ${cipherOctets} octets, not ${privKey.length}`;
  }
  return undefined;
}

function masterKey(hash: string, passphrase: string): Uint8Array {
  const name = `${hash}/${passphrase}`;
  let key = masterKeys.get(name);
  if (!key) {
    if (masterKeys.size >= MOST_MASTER_KEYS) masterKeys.clear();
    key = digestOf(hash, Buffer.alloc(STRETCHED_OCTETS, passphrase));
    masterKeys.set(name, key);
  }
  return key;
}

/** A key that is too short for AES-256 is followed by its own hash, as Net-SNMP does. */
function fitKey(hash: string, key: Uint8Array, octets: number): Uint8Array {
  return Uint8Array.from(key.length < octets ? [...key, ...digestOf(hash, key)] : key).slice(0, octets);
}

function digestOf(hash: string, ...parts: Uint8Array[]): Uint8Array {
  return new Uint8Array(parts.reduce((state, part) => state.update(part), createHash(hash)).digest());
}
