import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodePacket } from '../../agent/wire/decode.ts';
import { encodeMessage, encodePacket } from '../../agent/wire/encode.ts';
import type { Tlv } from '../../agent/wire/message.ts';
import { Address } from '../../core/address.ts';
import { describeWith, shared } from '../support/needs.ts';
import { complaintsOfTshark, dissect, readPcap } from '../support/pcap.ts';
import { anyMessage, fromHex, meaningOf, messagesIn, messageWith, sound, tlv, toHex } from './support.ts';

describeWith({ shared: ['olsrd2/rfc5444-interop2010.json'] }, 'the interop packets of 2010', () => {
  const cases: { number: number; hex: string; decoded: unknown }[] = JSON.parse(
    readFileSync(shared('olsrd2/rfc5444-interop2010.json'), 'utf8'),
  );
  const show = (tlvs: Tlv[] = []) =>
    tlvs.map(({ type, typeExtension, value }) => ({ type, typeExt: typeExtension, value: toHex(value) || null }));

  it('are 37', () => expect(cases).toHaveLength(37));

  it.each(cases)('packet $number decodes to the expected values', ({ hex, decoded }) => {
    const packet = sound(decodePacket(fromHex(hex)));
    const messages = messagesIn(fromHex(hex)).map((message) => ({
      type: message.type,
      addressLength: message.addressLength,
      originator: message.originator ? toHex(message.originator.octets) : null,
      hopLimit: message.hopLimit ?? null,
      hopCount: message.hopCount ?? null,
      seq: message.sequenceNumber ?? null,
      tlvs: show(message.tlvs),
      addresses: message.addresses.map(({ address: { octets, prefixLength }, tlvs }) => ({
        address: toHex(octets),
        prefixLength,
        tlvs: show(tlvs),
      })),
    }));
    expect({ version: 0, seq: packet.sequenceNumber ?? null, tlvs: show(packet.tlvs), messages }).toEqual(decoded);
  });
});

describeWith({ shared: ['olsrd2/a-steady.b-a.pcap'] }, "olsrd2's captures", () => {
  const names = readdirSync(shared('olsrd2')).filter((name) => name.endsWith('.pcap'));

  it.each(names)('%s decodes, and says the same in about as few octets when we write it', (name) => {
    const packets = readPcap(shared('olsrd2', name));
    const frames = packets.flatMap(({ payload }) => sound(decodePacket(payload)).frames);
    const messages = packets.flatMap(({ payload }) => messagesIn(payload));
    const ours = messages.map(encodeMessage);
    expect(messages.length).toBeGreaterThan(50);
    expect(ours.flatMap((octets) => messagesIn(encodePacket({}, [octets]))).map(meaningOf)).toEqual(
      messages.map(meaningOf),
    );
    expect(Buffer.concat(ours).length).toBeLessThan(1.02 * Buffer.concat(frames.map(({ octets }) => octets)).length);
  });
});

describeWith({ programs: ['tshark'] }, "tshark's dissector", () => {
  const messages = [
    ...fc.sample(anyMessage(fc.constantFrom(4, 16)), { seed: 5444, numRuns: 150 }),
    messageWith(255, (index) => (index % 5 ? [tlv(225, 0, index)] : [])),
    messageWith(900, (index) => [tlv(224, index % 3), tlv(225, index >> 8, index & 0xff)]),
  ];
  const packets = messages.map((message, index) => ({
    timeMs: index,
    source: Address.parse(index % 2 ? '10.0.0.1' : 'fe80::1'),
    payload: encodePacket({ sequenceNumber: index, tlvs: index % 3 ? [] : [tlv(224, 1)] }, [encodeMessage(message)]),
  }));

  it('finds nothing malformed in our packets, though it does in a broken one', () => {
    const broken = { timeMs: 0, source: Address.parse('10.0.0.1'), payload: fromHex('00 e0030020 0000 03') };
    const complaints = complaintsOfTshark([broken, ...packets]);
    expect(complaints).not.toEqual([]);
    expect(complaints.filter((complaint) => !complaint.startsWith('packet 0:'))).toEqual([]);
  });

  it('reads the addresses that we wrote', () => {
    const rows = dissect(packets, ['packetbb.msg.addr.value4', 'packetbb.msg.addr.value6']);
    expect(
      rows.map((row) =>
        row
          .flat()
          .map((text) => `${Address.parse(text)}`)
          .sort(),
      ),
    ).toEqual(messages.map(({ addresses }) => addresses.map(({ address }) => `${address.host}`).sort()));
  });
});
