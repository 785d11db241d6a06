import { createHmac } from 'node:crypto';
import { expect, it } from 'vitest';
import { Hmac } from './hmac.ts';

const octets = (length: number) => Uint8Array.from({ length }, (_, at) => 7 * at + length);

it.each([1, 63, 64, 65, 200])("agrees with OpenSSL's HMAC under a key of %i octets", (keyOctets) => {
  const hmac = new Hmac(octets(keyOctets));
  for (const length of [0, 52, 53, 65_535, 90]) {
    const parts = [octets(3), octets(length)];
    const written = Buffer.alloc(32);
    hmac.write(parts, written);
    expect(written).toEqual(createHmac('sha256', octets(keyOctets)).update(Buffer.concat(parts)).digest());
  }
});

it('matches the whole HMAC or its beginning, and nothing else', () => {
  const [hmac, parts, right] = [new Hmac(octets(8)), [octets(40)], new Uint8Array(32)];
  hmac.write(parts, right);
  const wrong = [...right.keys()].map((position) => right.map((octet, at) => (at === position ? octet ^ 128 : octet)));
  const claims = [right, right.subarray(0, 16), Uint8Array.of(...right, 0), ...wrong];
  expect(claims.filter((claim) => hmac.matches(parts, claim))).toEqual(claims.slice(0, 2));
});
