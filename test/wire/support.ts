import fc from 'fast-check';
import { decodeMessage, decodePacket } from '../../agent/wire/decode.ts';
import { Malformed, type Message, type Tlv } from '../../agent/wire/message.ts';
import { Address } from '../../core/address.ts';

export const toHex = (octets: Uint8Array) => Buffer.from(octets).toString('hex');
export const fromHex = (hex: string) => new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

export function sound<T>(result: T | Malformed): T {
  if (result instanceof Malformed) throw new Error(`${result.reason}: ${result.detail}`);
  return result;
}

export function messagesIn(octets: Uint8Array): Message[] {
  const packet = sound(decodePacket(octets));
  sound(packet.fault);
  return packet.frames.map((frame) => sound(decodeMessage(frame)));
}

/** All that a message says, without the orders that mean nothing. */
export function meaningOf({ type, addressLength, originator, hopLimit, hopCount, sequenceNumber, ...body }: Message) {
  const show = (tlv: Tlv) => `${tlv.type}.${tlv.typeExtension}=${toHex(tlv.value)}`;
  return {
    header: [type, addressLength, originator?.toString(), hopLimit, hopCount, sequenceNumber],
    tlvs: body.tlvs.map(show),
    addresses: body.addresses
      .map(({ address, tlvs }) => `${toHex(address.octets)}/${address.prefixLength} ${tlvs.map(show).sort()}`)
      .sort(),
  };
}

const optional = (max: number) => fc.option(fc.nat(max), { nil: undefined });

// Octets come from a small alphabet, so that heads, tails and values are often shared.
const octet = fc.oneof({ arbitrary: fc.nat(1), weight: 6 }, fc.nat(255));
const octets = (length: number) =>
  fc.array(octet, { minLength: length, maxLength: length }).map((o) => Uint8Array.from(o));

/** The types are experimental ones, into whose values tshark does not look. */
export const anyTlv: fc.Arbitrary<Tlv> = fc.record({
  type: fc.integer({ min: 224, max: 226 }),
  typeExtension: fc.constantFrom(0, 0, 0, 9),
  value: fc.oneof({ arbitrary: fc.nat(2), weight: 40 }, fc.constantFrom(130, 255, 256)).chain(octets),
});

export function anyMessage(addressLengths = fc.oneof(fc.constantFrom(4, 16), fc.integer({ min: 1, max: 16 }))) {
  return addressLengths.chain((addressLength): fc.Arbitrary<Message> => {
    const address = fc
      .tuple(octets(addressLength), fc.oneof(fc.constant(8 * addressLength), fc.nat(8 * addressLength)))
      .map(([value, prefixLength]) => Address.of(value, prefixLength));
    return fc.record({
      type: fc.integer({ min: 224, max: 255 }),
      addressLength: fc.constant(addressLength),
      originator: fc.option(
        address.map(({ host }) => host),
        { nil: undefined },
      ),
      hopLimit: optional(255),
      hopCount: optional(255),
      sequenceNumber: optional(0xffff),
      tlvs: fc.array(anyTlv, { maxLength: 3 }),
      addresses: fc.array(fc.record({ address, tlvs: fc.array(anyTlv, { maxLength: 4 }) }), {
        maxLength: 24,
        size: 'max',
      }),
    });
  });
}

/** `count` addresses from 10.0.0.0 up. */
export function messageWith(count: number, tlvsOf: (index: number) => Tlv[]): Message {
  const addresses = Array.from({ length: count }, (_, index) => ({
    address: Address.of(Uint8Array.of(10, 0, index >> 8, index)),
    tlvs: tlvsOf(index),
  }));
  return { type: 224, addressLength: 4, tlvs: [], addresses };
}

export function tlv(type: number, ...value: number[]): Tlv {
  return { type, typeExtension: 0, value: Uint8Array.from(value) };
}
