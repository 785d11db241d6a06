import { expect, it } from 'vitest';
import { Address } from '../../core/address.ts';
import { octetTlv, wordTlv } from '../nhdp/tlvs.ts';
import { encodeInParts } from '../wire/split.ts';
import { TcEncoder } from './tc-encoder.ts';

const entriesOf = (count: number, distance: number) =>
  Array.from({ length: count }, (_, index) => ({
    address: Address.of(Uint8Array.of(100, index, 3 * index, 0), 24),
    tlvs: [octetTlv(10, distance)],
  }));

it('gives the octets of a fresh encoding, whatever has changed since the last TC', () => {
  const encoder = new TcEncoder();
  const steps = [
    [0, 1, 300, 0],
    [5, 1, 300, 0],
    [5, 2, 300, 0],
    [60, 2, 100, 0],
    [140, 2, 300, 0],
    [140, 2, 400, 0],
    [140, 2, 400, 120],
  ];
  let number = 0;
  for (const [count, distance, maxOctets, padding] of steps.flatMap((step) => [step, step])) {
    number++;
    const frame = (part: number | undefined) => ({
      type: 1,
      addressLength: 4,
      sequenceNumber: 10 * number + (part ?? 0),
      tlvs: [
        wordTlv(8, part === undefined ? 0 : 1, number),
        { type: 9, typeExtension: 0, value: new Uint8Array(padding) },
      ],
      addresses: [],
    });
    const entries = entriesOf(count, distance);
    expect(encoder.encode(frame, entries, maxOctets)).toEqual(encodeInParts(frame, entries, maxOctets));
  }
});
