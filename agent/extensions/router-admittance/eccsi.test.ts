import { describe, expect, it } from 'vitest';
import { Address } from '../../../core/address.ts';
import { Drop } from '../../drops.ts';
import { icvHeader, openMessage, readIcv } from '../security/icv.ts';
import { isSignedBy, issueKey, isValidKey, newSecret, pvtOf, sign, verifierFor } from './eccsi.ts';
import { identifierOf } from './identity.ts';
import { issueRouterKey, Keyring } from './keyring.ts';

const octets = (text: string) => Buffer.from(text.replace(/\s/g, ''), 'hex');
const scalar = (text: string) => octets(text.padStart(64, '0'));
const [KSAK, V, J] = ['12345', '23456', '34567'].map(scalar);
const KPAK = `04 50D4670B DE75244F 28D2838A 0D25558A 7A72686D 4522D4C8 273FB644 2AEBFA93
  DBDD3755 1AFD263B 5DFD617F 3960C65A 8C298850 FF99F203 66DCE7D4 367217F4`;
const PVT = `04 758A1427 79BE89E8 29E71984 CB40EF75 8CC4AD77 5FC5B9A3 E1C8ED52 F6FA36D9
  A79D2476 92F4EDA3 A6BDAB77 D6AA6474 A464AE49 34663C52 65BA7018 BA091F79`;
const R = '269D4C8F DEB66A74 E4EF8C0D 5DCC597D DFE6029C 2AFFC493 6008CD2C C1045D81';

describe("RFC 6507's example", () => {
  const key = issueKey(KSAK, Buffer.from('2011-02\0tel:+447700900123\0'), V);
  const message = Buffer.from('message\0');
  const signature = octets(`${R} E09B528D 0EF8D6DF 1AA3ECBF 80110CFC EC9FC682 52CEBB67 9F413484 6940CCFD ${PVT}`);

  it('gives its keys and its signature', () => {
    const ssk = '23F374AE 1F4033F3 E9DBDDAA EF20F4CF 0B86BBD5 A138A5AE 9E7E006B 34489A0D';
    expect([key.kpak, key.pvt, key.ssk].map((one) => Buffer.from(one))).toEqual([KPAK, PVT, ssk].map(octets));
    expect(sign(key, message, J)).toEqual(signature);
    expect([isValidKey(key), isValidKey({ ...key, ssk: V }), isValidKey({ ...key, id: message })]).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('verifies, and not with any octet changed', () => {
    const verifier = verifierFor(key);
    const holds = (one: Uint8Array) => {
      const own = Buffer.compare(pvtOf(one), key.pvt) === 0 ? verifier : verifierFor({ ...key, pvt: pvtOf(one) });
      return own !== undefined && isSignedBy(own, message, one);
    };
    const changed = [...signature.keys()].map((position) =>
      signature.map((octet, at) => octet ^ Number(at === position)),
    );
    const degenerate = [0, 0xff].flatMap((fill) =>
      [0, 32].map((start) => Buffer.from(signature).fill(fill, start, start + 32)),
    );
    expect([holds(signature), [...changed, ...degenerate].filter(holds)]).toEqual([true, []]);
    expect(isSignedBy(verifier, Buffer.from('massage\0'), signature)).toBe(false);
  });

  it('takes another ephemeral value for each message and key', () => {
    const other = issueKey(KSAK, key.id);
    const signatures = [sign(key, message), sign(key, KSAK), sign(other, message)];
    expect(new Set(signatures.map((one) => one.subarray(0, 32).join())).size).toBe(3);
  });
});

it("gives RFC 7859's example", () => {
  const body = '0000 00080110 01640010 01580580 03C00002 01020304 05000E02 50000100 03340104 04020201 00';
  const { covered } = openMessage(octets(`0073002D 0100 ${body}`));
  expect(Buffer.from(covered)).toEqual(octets(`0073002D 0000 ${body}`));
  const key = issueRouterKey(KSAK, Address.parse('192.0.2.0'), V);
  const verifier = verifierFor(key);
  const signature = octets(`${R} C8C739D5 FB3EFB75 221CB818 8CAAB86A 2E2669CF 209EA622 7D7072BA A83C2509 ${PVT}`);
  expect(verifier.hs).toEqual(octets('F64FFD76 D2EC3E87 BA670866 C0832B80 B740C2BA 016034C8 1A6F5E5B 5F9AD8F3'));
  expect([sign(key, covered, J), isSignedBy(verifier, covered, signature)]).toEqual([signature, true]);
});

describe('a keyring', () => {
  const ksak = newSecret();
  const [own, victim] = ['10.0.0.1', '10.0.0.2'].map(Address.parse);
  const content = Buffer.from('content');
  const keyring = new Keyring([issueRouterKey(ksak, victim)]);

  it('verifies a duplicate only once', () => {
    const icv = readIcv(keyring.sign(keyring.keys[0], content));
    const before = keyring.verifications;
    expect([1, 2, 3].map(() => keyring.verify(icv, victim, content))).toEqual([victim, victim, victim]);
    expect(keyring.verifications - before).toBe(1);
    expect([keyring.verify(icv, own, content), keyring.verify(icv, victim, KSAK)]).toEqual([
      expect.any(Drop),
      expect.any(Drop),
    ]);
  });

  it('lets no key pass for another identity with the same octets', () => {
    const ipv6 = Address.parse('a00:2::9');
    const attempts = [
      [own, icvHeader(7, own.octets), victim],
      [ipv6, icvHeader(8, ipv6.octets.subarray(4)), victim],
      ['abc', icvHeader(8, Uint8Array.of()), Address.of(identifierOf('abc'))],
    ] as const;
    const verdicts = attempts.map(([identity, header, address]) => {
      const signature = sign(issueRouterKey(ksak, identity), Buffer.concat([header, content]));
      return keyring.verify(readIcv(Buffer.concat([header, signature])), address, content);
    });
    expect(verdicts).toMatchObject(attempts.map(() => ({ reason: 'unknown-key' })));
  });
});
