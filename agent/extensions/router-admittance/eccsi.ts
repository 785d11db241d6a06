/**
 * ECCSI (RFC 6507) on P-256 with SHA-256. OpenSSL multiplies by secrets, and verifies: with Y as the public key,
 * (r, 1/s) is an ECDSA signature of HS || r || M. The curve library does what Node.js does not offer.
 */
import { createECDH, createHash, createHmac, createPublicKey, type KeyObject, randomBytes, verify } from 'node:crypto';
import { p256 } from '@noble/curves/nist.js';
import { bytesToNumberBE } from '@noble/curves/utils.js';

const { Point } = p256;
const { Fn } = Point;
const G = Point.BASE.toBytes(false);
const N = 32;
const POINT_OCTETS = 2 * N + 1;
const multiplier = createECDH('prime256v1');

export const SIGNATURE_OCTETS = 2 * N + POINT_OCTETS;

/** What the KMS gives to the holder of one identifier. */
export interface SigningKey {
  readonly kpak: Uint8Array;
  readonly id: Uint8Array;
  readonly pvt: Uint8Array;
  readonly ssk: Uint8Array;
}

/** What all signatures under one key have in common: §5.2.2 (2) and (4). */
export interface Verifier {
  readonly hs: Uint8Array;
  readonly y: KeyObject;
}

/** Never zero. The surplus octets make the bias negligible. */
export function newSecret(seed: Uint8Array = randomBytes(2 * N)): Uint8Array {
  return Fn.toBytes((bytesToNumberBE(seed) % (Fn.ORDER - 1n)) + 1n);
}

export function isSecret(octets: Uint8Array): boolean {
  return octets.length === N && Fn.isValidNot0(bytesToNumberBE(octets));
}

/** [secret]G, such as the KPAK of a KSAK (§4.2). */
export function publicPointOf(secret: Uint8Array): Uint8Array {
  multiplier.setPrivateKey(secret);
  return multiplier.getPublicKey();
}

/** §5.1.1. No `v` may serve twice. */
export function issueKey(ksak: Uint8Array, id: Uint8Array, v: Uint8Array = newSecret()): SigningKey {
  const parts = { kpak: publicPointOf(ksak), id, pvt: publicPointOf(v) };
  const hs = scalarOf(hsOf(parts));
  const ssk = Fn.add(scalarOf(ksak), Fn.mul(hs, scalarOf(v)));
  return hs === 0n || ssk === 0n ? issueKey(ksak, id) : { ...parts, ssk: Fn.toBytes(ssk) };
}

/** §5.1.2 */
export function isValidKey(key: SigningKey): boolean {
  const y = yOf(key);
  return y !== undefined && isSecret(key.ssk) && Buffer.compare(y, publicPointOf(key.ssk)) === 0;
}

/** §5.2.1. Unless it is given, `j` comes from the key and the message, so that poor randomness cannot betray the key. */
export function sign(key: SigningKey, message: Uint8Array, j: Uint8Array = ephemeralFor(key, message)): Uint8Array {
  const r = publicPointOf(j).subarray(1, 1 + N);
  const he = hash(hsOf(key), r, message);
  const divisor = Fn.add(scalarOf(he), Fn.mul(scalarOf(r), scalarOf(key.ssk)));
  if (divisor === 0n) return sign(key, message, newSecret());
  // The time that an inversion takes depends on its operand, so that is blinded.
  const blind = scalarOf(newSecret());
  const s = Fn.div(Fn.mul(scalarOf(j), blind), Fn.mul(divisor, blind));
  return Buffer.concat([r, Fn.toBytes(s), key.pvt]);
}

export function pvtOf(signature: Uint8Array): Uint8Array {
  return signature.subarray(2 * N);
}

/** It costs as much as many verifications. Undefined if a point is not on the curve. */
export function verifierFor(parts: Omit<SigningKey, 'ssk'>): Verifier | undefined {
  const point = yOf(parts);
  if (!point) return undefined;
  const [x, y] = [1, 1 + N].map((start) => Buffer.from(point.subarray(start, start + N)).toString('base64url'));
  return { hs: hsOf(parts), y: createPublicKey({ format: 'jwk', key: { kty: 'EC', crv: 'P-256', x, y } }) };
}

/** §5.2.2 (3), (5) and (6), given the verifier for the signature's PVT. */
export function isSignedBy({ hs, y }: Verifier, message: Uint8Array, signature: Uint8Array): boolean {
  const r = signature.subarray(0, N);
  const s = signature.length === SIGNATURE_OCTETS ? scalarOf(signature.subarray(N, 2 * N)) : 0n;
  if (s === 0n) return false;
  const ecdsa = Buffer.concat([r, Fn.toBytes(Fn.inv(s))]);
  return verify('sha256', Buffer.concat([hs, r, message]), { key: y, dsaEncoding: 'ieee-p1363' }, ecdsa);
}

/** [HS]PVT + KPAK */
function yOf(parts: Omit<SigningKey, 'ssk'>): Uint8Array | undefined {
  if (parts.pvt.length !== POINT_OCTETS || parts.kpak.length !== POINT_OCTETS) return undefined;
  try {
    const product = Point.fromBytes(parts.pvt).multiplyUnsafe(scalarOf(hsOf(parts)));
    return product.add(Point.fromBytes(parts.kpak)).toBytes(false);
  } catch {
    return undefined;
  }
}

function hsOf({ kpak, id, pvt }: Omit<SigningKey, 'ssk'>): Uint8Array {
  return hash(G, kpak, id, pvt);
}

function ephemeralFor({ ssk }: SigningKey, message: Uint8Array): Uint8Array {
  return newSecret(createHmac('sha512', ssk).update(message).digest());
}

function hash(...parts: Uint8Array[]): Uint8Array {
  return createHash('sha256').update(Buffer.concat(parts)).digest();
}

function scalarOf(octets: Uint8Array): bigint {
  return Fn.create(bytesToNumberBE(octets));
}
