import { BlockList } from 'node:net';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Address } from './address.ts';

const seed = { seed: 1 };
const octets = (length) =>
  fc
    .array(fc.oneof(fc.constant(0), fc.nat(255)), { minLength: length, maxLength: length })
    .map((a) => new Uint8Array(a));

describe('Address', () => {
  it('is one object however it is written', () => {
    expect(Address.parse(' FD00:0:0::00FF ')).toBe(Address.parse('fd00::ff/128'));
    expect(Address.parse('10.1.0.0/255.255.0.0')).toBe(Address.parse('10.1.0.0/16'));
    expect(Address.parse('::ffff:1.2.3.4')).toBe(Address.parse('::ffff:102:304'));
    expect(Address.parse('10.1.0.0/16')).not.toBe(Address.parse('10.1.0.0/17'));
  });

  it.each(['', '1.2.3', '1.2.3.256', '01.2.3.4', '1.2.3.4/33', '1.2.3.4/255.0.255.0', '1::2::3', ':1::', '1.2.3.4::'])(
    'refuses %j',
    (text) => expect(() => Address.parse(text)).toThrow('is not an IPv4 or IPv6 address'),
  );

  it('writes IPv6 as the URL standard does, and reads it back', () => {
    fc.assert(
      fc.property(octets(16), (value) => {
        const text = Address.of(value).toString();
        const long = Buffer.from(value).toString('hex').match(/..../g).join(':');
        expect(`[${text}]`).toBe(new URL(`http://[${long}]`).hostname);
        expect(Address.parse(text).octets).toEqual(value);
      }),
      seed,
    );
  });

  it("agrees with Node's BlockList on what a prefix contains", () => {
    fc.assert(
      fc.property(octets(4), octets(4), fc.nat(32), (range, host, length) => {
        const list = new BlockList();
        list.addSubnet(range.join('.'), length);
        expect(Address.of(range, length).contains(Address.of(host))).toBe(list.check(host.join('.')));
        expect(list.check(Address.of(range, length).network.host.toString())).toBe(true);
      }),
      { ...seed, numRuns: 1000 },
    );
  });

  it('knows what is routable', () => {
    const routable = (text) => Address.parse(text).isRoutable;
    expect(['10.0.0.0', '0.0.0.0/0', '::/0', 'fd00::1'].filter(routable)).toHaveLength(4);
    expect(['127.0.0.1', '169.254.1.1', '224.0.0.109', 'fe80::1', '::1', '::', 'ff02::6d'].filter(routable)).toEqual(
      [],
    );
  });
});
