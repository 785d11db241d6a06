import { inspect } from 'node:util';
import snmp from 'net-snmp';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { decodeMessage, type V3Message } from '../codec/message.ts';
import { encodeScopedPdu, NO_OCTETS } from '../codec/pdu.ts';
import { AUTH_PROTOCOLS, PRIV_PROTOCOLS } from '../credentials.ts';
import { toHex } from '../octets.ts';
import { localiseKeys } from './keys.ts';
import { UsmUser } from './user.ts';

const engineId = Buffer.from('000000000000000000000002', 'hex');
const MAPLE = { user: 'bert', authPassphrase: 'maplesyrup', privPassphrase: 'maplesyrup' };

function sealed(user: UsmUser, listOctets: number) {
  const header = {
    id: 1,
    maxSize: 484,
    reportable: true,
    engineId,
    boots: 258,
    time: 2 ** 31 - 1,
    userName: user.name,
  };
  const list = Uint8Array.from({ length: listOctets }, (_, position) => position);
  const pdu = { type: 'get', requestId: 1, errorStatus: 0, errorIndex: 0, list } as const;
  const scoped = { contextEngineId: engineId, contextName: NO_OCTETS, pdu };
  const message = decodeMessage(user.seal({ ...header, level: 'authPriv' }, scoped)) as V3Message;
  return { message, plain: toHex(encodeScopedPdu(scoped)) };
}

describe('keys', () => {
  it('localises the sample of RFC 3414 §A.3.2', () => {
    const { authKey, privKey } = localiseKeys({ ...MAPLE, authProtocol: 'sha1' }, engineId);
    expect(toHex(authKey as Uint8Array)).toBe('6695febc9288e36282235fc7151f128497b38f3f');
    expect(toHex(privKey as Uint8Array)).toBe('6695febc9288e36282235fc7151f1284');
  });

  it('keeps no passphrase, and leaves localised keys as they are', () => {
    const keys = localiseKeys({ ...MAPLE, authProtocol: 'sha1', privProtocol: 'aes256' }, engineId);
    expect(JSON.stringify(keys)).not.toContain('maple');
    expect(localiseKeys(keys, engineId)).toEqual(keys);
    expect(inspect(new UsmUser(MAPLE, engineId), { showHidden: true })).not.toMatch(/maple|key/i);
  });

  it.each([
    [{ ...MAPLE, user: '' }, 'a name has 1 to 32 octets'],
    [{ ...MAPLE, user: 'é'.repeat(17) }, 'a name has 1 to 32 octets'],
    [{ ...MAPLE, privPassphrase: 'maple' }, 'privPassphrase needs at least 8 characters'],
    [{ ...MAPLE, authKey: new Uint8Array(32) }, 'give authPassphrase or authKey, not both'],
    [{ ...MAPLE, authPassphrase: undefined }, 'privacy needs authPassphrase or authKey too'],
    [{ user: 'bert', authKey: new Uint8Array(20) }, 'an authKey for sha256 has 32 octets, not 20'],
    [
      { user: 'bert', authKey: new Uint8Array(32), privKey: new Uint8Array(8) },
      'a privKey for aes128 has 16 octets, not 8',
    ],
  ])('names the fault in bad credentials (%#)', (credentials, fault) => {
    const error = new InputError(`SNMP user ${JSON.stringify(credentials.user)}: ${fault}`);
    expect(() => localiseKeys(credentials, engineId)).toThrow(error);
  });
});

describe.each(AUTH_PROTOCOLS)('%s', (authProtocol) => {
  const auth = snmp.AuthProtocols[authProtocol === 'sha1' ? 'sha' : authProtocol];

  it.each(PRIV_PROTOCOLS)('with %s signs and encrypts as the net-snmp package does, at any length', (privProtocol) => {
    const user = new UsmUser({ ...MAPLE, authProtocol, privProtocol }, engineId);
    const priv = snmp.PrivProtocols[privProtocol === 'aes128' ? 'aes' : 'aes256b'];
    const engine = { engineID: engineId, engineBoots: 258, engineTime: 2 ** 31 - 1 };
    for (const listOctets of [...Array(40).keys(), 1400, 60_000, 3]) {
      const { message, plain } = sealed(user, listOctets);
      const { datagram, digest, data, salt } = message;
      expect(snmp.Authentication.isAuthentic(datagram, auth, 'maplesyrup', engineId, digest)).toBe(true);
      expect(toHex(snmp.Encryption.decryptPdu(priv, data, salt, 'maplesyrup', auth, engine))).toBe(plain);
      expect(user.isAuthentic(message)).toBe(true);
      expect(user.open(message)?.pdu.list).toHaveLength(listOctets);
    }
  });

  it('notices a change in any octet, and a short digest', () => {
    const user = new UsmUser({ ...MAPLE, authProtocol }, engineId);
    const { message } = sealed(user, 10);
    for (const [position, octet] of message.datagram.entries()) {
      message.datagram[position] = octet ^ 1;
      expect(user.isAuthentic(message)).toBe(false);
      message.datagram[position] = octet;
    }
    expect(user.isAuthentic({ ...message, digest: message.digest.subarray(0, 1) })).toBe(false);
  });
});

it('never repeats a salt', () => {
  const salts = Array.from({ length: 600 }, () => toHex(sealed(new UsmUser(MAPLE, engineId), 0).message.salt));
  expect(new Set(salts).size).toBe(600);
});
