import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeMessage, decodePacket } from '../../agent/wire/decode.ts';
import { encodeMessage, encodePacket, forwardedCopy } from '../../agent/wire/encode.ts';
import { type Frame, MALFORMED_REASONS, Malformed, type Message } from '../../agent/wire/message.ts';
import { Address } from '../../core/address.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import { anyMessage, anyTlv, fromHex, meaningOf, messagesIn, messageWith, sound, tlv, toHex } from './support.ts';

const packetOf = (message: Message) => encodePacket({}, [encodeMessage(message)]);

function faultsIn(octets: Uint8Array): Malformed[] {
  const packet = decodePacket(octets);
  if (packet instanceof Malformed) return [packet];
  return [...packet.frames.map(decodeMessage), packet.fault].filter((result) => result instanceof Malformed);
}

/** A packet of one IPv4 message with this body. */
function withBody(hex: string): Uint8Array {
  const body = fromHex(hex);
  return Uint8Array.of(0, 224, 3, (4 + body.length) >> 8, 4 + body.length, ...body);
}

describe('encoding', () => {
  it('round-trips any packet', () => {
    const header = fc.record(
      { sequenceNumber: fc.nat(0xffff), tlvs: fc.array(anyTlv, { minLength: 1, maxLength: 2 }) },
      { requiredKeys: [] },
    );
    const roundTrips = fc.property(header, fc.array(anyMessage(), { maxLength: 3 }), (sent, messages) => {
      const octets = encodePacket(sent, messages.map(encodeMessage));
      expect(decodePacket(octets)).toMatchObject(sent);
      expect(messagesIn(octets).map(meaningOf)).toEqual(messages.map(meaningOf));
    });
    fc.assert(roundTrips, { seed: 5444, numRuns: 300 });
  });

  it.each([127, 128, 900, 5000])('spreads %d addresses over blocks', (count) => {
    const message = messageWith(count, (index) => [tlv(3, index % 3), tlv(7, index >> 8, index & 0xff)]);
    expect(messagesIn(packetOf(message)).map(meaningOf)).toEqual([meaningOf(message)]);
  });

  // RFC 5444 Appendix C.1, with a to h as 1 to 8.
  it.each([
    ['1.2.3.4 1.2.5.6 1.2.7.8', '03 80 02 0102 0304 0506 0708'],
    ['1.2.3.7 4.5.6.7', '02 00 01020307 04050607'],
    ['1.2.4.5 1.3.4.5', '02 40 02 0405 0102 0103'],
    ['1.2.0.0 1.3.0.0 1.4.0.0', '03 a0 01 01 02 02 03 04'],
    ['1.2.0.0 3.4.0.0', '02 20 02 0102 0304'],
    ['1.2.0.0/16 3.4.0.0/16', '02 30 02 0102 0304 10'],
    ['1.2.0.0/16 3.4.0.0/24', '02 28 02 0102 0304 10 18'],
  ])('compresses %s', (list, block) => {
    const addresses = list.split(' ').map((text) => ({ address: Address.parse(text), tlvs: [] }));
    const octets = packetOf({ type: 224, addressLength: 4, tlvs: [], addresses });
    expect(toHex(octets)).toBe(toHex(withBody(`0000 ${block} 0000`)));
  });

  it('orders addresses so that few values share ranges, and lists many values in one TLV', () => {
    const tlvBlock = (message: Message) => toHex(encodeMessage(message).subarray(12 + message.addresses.length + 2));
    expect(tlvBlock(messageWith(20, (index) => [tlv(3, index % 2)]))).toBe('033000090100' + '03300a130101');
    expect(tlvBlock(messageWith(3, (index) => [tlv(3, index)]))).toBe('031403000102');
    expect(tlvBlock(messageWith(3, () => [tlv(3, 1)]))).toBe('03100101');
  });

  it('refuses what the format cannot carry', () => {
    const long = { type: 1, typeExtension: 0, value: new Uint8Array(0xffff) };
    expect(() => encodeMessage(messageWith(1, () => [long]))).toThrow('more than an RFC 5444 message');
    expect(() => encodeMessage({ ...messageWith(1, () => []), addressLength: 16 })).toThrow('does not belong');
  });

  it('forwards a copy in which only the hop fields differ', () => {
    const forwards = fc.property(anyMessage(), (message) => {
      const octets = Buffer.from(packetOf(message));
      const copy = forwardedCopy(sound(decodePacket(octets)).frames[0] as Frame);
      const hopLimit = message.hopLimit && message.hopLimit - 1;
      const hopCount = message.hopCount === undefined ? undefined : Math.min(255, message.hopCount + 1);
      expect(toHex(copy)).toBe(toHex(encodeMessage({ ...message, hopLimit, hopCount })));
      expect(toHex(octets)).toBe(toHex(packetOf(message)));
    });
    fc.assert(forwards, { seed: 8245, numRuns: 60 });
  });
});

describe('decoding', () => {
  const TWO = '0000 02 80 03 0a0000 01 02';
  const REPEATED = 'ff 80 04 0a000001';

  it.each([
    ['an empty packet', fromHex(''), 'truncated'],
    ['version 1', fromHex('10'), 'unknown-version'],
    ['a message of size 0', fromHex('00 e0030000 0000'), 'bad-message-size'],
    ['a message beyond its packet', fromHex('00 e0030007 0000'), 'bad-message-size'],
    ['a TLV beyond its block', withBody('0003 01 10 02 0000'), 'truncated'],
    ['an index on a message TLV', withBody('0003 01 40 00'), 'bad-tlv'],
    ['a length flag without a value', withBody('0002 01 08'), 'bad-tlv'],
    ['an empty block', withBody('0000 00 00 0000'), 'bad-address-block'],
    ['both kinds of tail', withBody('0000 01 60 01 00 0a0000 0000'), 'bad-address-block'],
    ['both kinds of prefix length', withBody('0000 01 18 0a000001 20 0000'), 'bad-address-block'],
    ['a head and tail that overlap', withBody('0000 01 a0 03 0a0000 02 0000'), 'bad-address-block'],
    ['a /33', withBody('0000 01 10 0a000001 21 0000'), 'bad-prefix-length'],
    ['a block without its TLV block', withBody(TWO), 'truncated'],
    ['an index beyond the block', withBody(`${TWO} 0003 01 40 02`), 'bad-tlv'],
    ['indexes that run backwards', withBody(`${TWO} 0004 01 20 01 00`), 'bad-tlv'],
    ['both kinds of index', withBody(`${TWO} 0004 01 60 00 01`), 'bad-tlv'],
    ['three octets for two values', withBody(`${TWO} 0008 01 34 00 01 03 010203`), 'bad-tlv'],
    ['thousands of addresses in a few octets', withBody(`0000 ${`${REPEATED} 0000`.repeat(9)}`), 'too-many-addresses'],
    [
      '100 TLVs on each of 255 addresses',
      withBody(`0000 ${REPEATED} 00c8 ${'0100'.repeat(100)}`),
      'too-many-addresses',
    ],
  ])('refuses %s', (_name, octets, reason) => {
    expect(faultsIn(octets).map((fault) => fault.reason)).toEqual([reason]);
  });

  it('ignores reserved flags', () => {
    const flagged = withBody('0002 01 03 01 07 0a000001 0002 02 03').fill(3, 0, 1);
    expect(messagesIn(flagged)).toEqual(messagesIn(withBody('0002 01 00 01 00 0a000001 0002 02 00')));
  });

  it('keeps the sound messages around a malformed one', () => {
    const packet = sound(decodePacket(fromHex('00 01030006 0000 02030006 0009 03030006 0000 0403')));
    expect(packet.frames.map(decodeMessage)).toMatchObject([{ type: 1 }, { reason: 'truncated' }, { type: 3 }]);
    expect(packet.fault?.reason).toBe('truncated');
  });

  it('never throws on a mutated packet', () => {
    const random = seededRandom(5444);
    const reasons = new Set<string>();
    for (const original of fc.sample(anyMessage(), { seed: 1, numRuns: 100 }).map(packetOf)) {
      for (let round = 0; round < 200; round++) {
        const octets = original.slice(0, round % 10 === 0 ? randomBelow(random, original.length) : undefined);
        for (let edit = 0; edit <= round % 3; edit++) octets[randomBelow(random, octets.length)] = 256 * random();
        for (const { reason } of faultsIn(octets)) reasons.add(reason);
      }
    }
    expect([...reasons]).toEqual(expect.arrayContaining(MALFORMED_REASONS.filter((r) => r !== 'too-many-addresses')));
  });
});
