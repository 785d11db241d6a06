import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { SnmpValue } from '../value.ts';
import { decode } from './ber-reader.ts';
import { BerWriter } from './ber-writer.ts';
import {
  answerOverheadOctets,
  decodeMessage,
  encodeCommunityMessage,
  encodeV3Message,
  type Message,
} from './message.ts';
import { decodeScopedPdu, encodeScopedPdu, NO_OCTETS, type PduType, readPdu, writePdu } from './pdu.ts';
import { PDU_TAGS } from './tags.ts';
import { decodeVarbinds, encodeVarbinds } from './varbinds.ts';

const RUNS = { seed: 3416, numRuns: 300 };
const bytes = (hex: string) => new Uint8Array(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
/** A varbind named 1.3, around a value. */
const around = (hex: string) => Uint8Array.of(0x30, bytes(hex).length + 3, 6, 1, 0x2b, ...bytes(hex));

const uint32 = fc.oneof(fc.nat(300), fc.integer({ min: 0, max: 2 ** 32 - 1 }));
const octets = (maxLength: number) => fc.uint8Array({ maxLength, size: 'max' });
const oid = fc
  .tuple(
    fc.oneof(fc.tuple(fc.nat(1), fc.nat(39)), fc.tuple(fc.constant(2), uint32)),
    fc.array(uint32, { maxLength: 126 }),
  )
  .map((parts) => parts.flat());
const typed = (value: fc.Arbitrary<unknown>, ...types: SnmpValue['type'][]) =>
  fc.record({ type: fc.constantFrom(...types), value });
const value = fc.oneof(
  typed(fc.integer(), 'Integer32'),
  typed(uint32, 'Counter32', 'Gauge32', 'TimeTicks'),
  typed(octets(300), 'OctetString', 'IpAddress', 'Opaque'),
  typed(fc.bigInt(0n, 2n ** 64n - 1n), 'Counter64'),
  typed(oid, 'ObjectIdentifier'),
  typed(fc.constant(undefined), 'Null', 'noSuchObject', 'noSuchInstance', 'endOfMibView'),
) as fc.Arbitrary<SnmpValue>;
const varbinds = fc.array(fc.record({ oid, value }));
const pdu = fc.record({
  type: fc.constantFrom(...(Object.keys(PDU_TAGS) as PduType[])),
  requestId: fc.integer(),
  errorStatus: fc.nat(18),
  errorIndex: fc.nat(9999),
  list: varbinds.map((list) => new Uint8Array(encodeVarbinds(list))),
});
const header = fc.record({
  id: fc.nat(),
  maxSize: fc.integer({ min: 484, max: 65_507 }),
  level: fc.constantFrom('noAuthNoPriv', 'authNoPriv', 'authPriv'),
  reportable: fc.boolean(),
  engineId: octets(32),
  boots: fc.nat(),
  time: fc.nat(),
  userName: octets(32),
});

describe('values', () => {
  it.each<[string, SnmpValue]>([
    ['02 01 00', { type: 'Integer32', value: 0 }],
    ['02 01 7f', { type: 'Integer32', value: 127 }],
    ['02 02 0080', { type: 'Integer32', value: 128 }],
    ['02 01 80', { type: 'Integer32', value: -128 }],
    ['02 02 ff7f', { type: 'Integer32', value: -129 }],
    ['02 04 80000000', { type: 'Integer32', value: -(2 ** 31) }],
    ['42 05 00ffffffff', { type: 'Gauge32', value: 2 ** 32 - 1 }],
    ['46 01 00', { type: 'Counter64', value: 0n }],
    ['46 02 0080', { type: 'Counter64', value: 128n }],
    ['46 09 00ffffffffffffffff', { type: 'Counter64', value: 2n ** 64n - 1n }],
    ['06 03 883703', { type: 'ObjectIdentifier', value: [2, 999, 3] }],
    ['06 06 2b8880808000', { type: 'ObjectIdentifier', value: [1, 3, 2 ** 31] }],
    ['82 00', { type: 'endOfMibView' }],
  ])('pairs %s with its value', (hex, value) => {
    expect(decodeVarbinds(around(hex))).toEqual([{ oid: [1, 3], value }]);
    expect(new Uint8Array(encodeVarbinds([{ oid: [1, 3], value }]))).toEqual(around(hex));
  });

  it.each([
    ['an empty integer', '02 00'],
    ['an integer beyond 32 bits', '02 05 0080000000'],
    ['a negative gauge', '42 01 ff'],
    ['a counter beyond 64 bits', '46 09 010000000000000000'],
    ['an indefinite length', '04 80 0000'],
    ['a length beyond the end', '04 84 ffffffff'],
    ['a constructed string', '24 00'],
    ['a sub-identifier of 2³²', '06 06 2b9080808000'],
    ['a padded sub-identifier', '06 03 2b8001'],
    ['an unfinished sub-identifier', '06 02 2b81'],
    ['a NULL with contents', '05 01 00'],
    ['two values', '05 00 05 00'],
  ])('refuses %s', (_name, hex) => expect(decodeVarbinds(around(hex))).toBeUndefined());

  it.each<SnmpValue>([
    { type: 'Gauge32', value: -1 },
    { type: 'Integer32', value: Number.NaN },
    { type: 'Integer32', value: 2 ** 31 },
    { type: 'Counter64', value: -1n },
    { type: 'ObjectIdentifier', value: [] },
    { type: 'ObjectIdentifier', value: [1, 40] },
    { type: 'ObjectIdentifier', value: [1, 3, -1] },
    { type: 'ObjectIdentifier', value: Array(129).fill(1) },
  ])('does not encode an impossible $type', (value) => {
    expect(() => encodeVarbinds([{ oid: [1, 3], value }])).toThrow(RangeError);
  });

  it('round-trips', () => {
    const check = fc.property(varbinds, (list) => void expect(decodeVarbinds(encodeVarbinds(list))).toEqual(list));
    fc.assert(check, RUNS);
  });
});

describe('messages', () => {
  it('reads the GetBulkRequest of RFC 3417 §8.1, and writes it with a shorter length', () => {
    const body = `02 04 54525d76 02 01 01 02 01 02 30 2b 30 0b 06 07 2b060102010103 05 00
      30 0d 06 09 2b0601020104160102 05 00 30 0d 06 09 2b0601020104160104 05 00`.replace('\n', '');
    const read = decode(bytes(`a5 82 0039 ${body}`), readPdu);
    if (!read) throw new Error('refused');
    expect(read).toMatchObject({ type: 'getBulk', requestId: 1414684022, errorStatus: 1, errorIndex: 2 });
    expect(decodeVarbinds(read.list)?.[2]?.oid).toEqual([1, 3, 6, 1, 2, 1, 4, 22, 1, 4]);
    const writer = new BerWriter();
    writePdu(writer, read);
    expect(writer.view()).toEqual(bytes(`a5 39 ${body}`));
  });

  it('round-trips SNMPv2c, within the stated overhead', () => {
    const check = fc.property(octets(200), pdu, (community, pdu) => {
      const datagram = new Uint8Array(encodeCommunityMessage(community, pdu));
      const message = decodeMessage(datagram) as Message;
      expect(message).toEqual({ version: 2, community, pdu });
      expect(datagram.length - pdu.list.length).toBeLessThanOrEqual(answerOverheadOctets(message));
    });
    fc.assert(check, RUNS);
  });

  it('round-trips SNMPv3, within the stated overhead, and knows where the digest lies', () => {
    const check = fc.property(header, octets(48), octets(8), pdu, (header, digest, salt, pdu) => {
      const scoped = { contextEngineId: header.engineId, contextName: NO_OCTETS, pdu };
      const data = encodeScopedPdu(scoped).slice();
      const { datagram, digestOffset } = encodeV3Message(header, digest, salt, data);
      const message = decodeMessage(new Uint8Array(datagram)) as Message;
      expect(message).toEqual({ ...header, version: 3, digest, digestOffset, salt, data, datagram: expect.anything() });
      expect(decodeScopedPdu(data)).toEqual(scoped);
      expect(datagram.length - pdu.list.length).toBeLessThanOrEqual(answerOverheadOctets(message));
    });
    fc.assert(check, RUNS);
  });
});
