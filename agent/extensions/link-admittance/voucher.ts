/**
 * A voucher is one router's signed word that it has a symmetric link to another, which that other can show to anyone:
 *
 *     POSIX time (4) | count (1) | count × (address, prefix length) | ICV value (RFC 7182 §12.1)
 *
 * The addresses are the signer's, its originator address first. The ICV covers the letters `link`, the other router's
 * originator address, and the fields before it.
 */
import { Address } from '../../../core/address.ts';
import { type Icv, readIcv, readUnsigned, uint32 } from '../security/icv.ts';

/** Address TLVs, from the experimental range: a voucher for the router so addressed, and one from it. */
export const VOUCHER_GIVEN = 232;
export const VOUCHER_SHOWN = 233;

/** No message begins so, and so neither kind of signature can pass for the other. */
const CONTEXT = Buffer.from('link');
const ADDRESSES_OFFSET = 5;

export interface Voucher {
  /** The whole TLV value. */
  readonly octets: Uint8Array;
  readonly timeS: number;
  readonly signer: Address;
  readonly addresses: readonly Address[];
  readonly icv: Icv;
  readonly covered: Uint8Array;
}

export function writeVoucher(
  holder: Address,
  timeS: number,
  addresses: readonly Address[],
  sign: (covered: Uint8Array) => Uint8Array,
): Uint8Array {
  const listed = addresses.flatMap(({ octets, prefixLength }) => [...octets, prefixLength]);
  const fields = Uint8Array.from([...uint32(timeS), addresses.length, ...listed]);
  return Uint8Array.from(Buffer.concat([fields, sign(coveredBy(holder, fields))]));
}

/** Undefined if it is malformed. It keeps no view into `value`. */
export function readVoucher(value: Uint8Array, holder: Address): Voucher | undefined {
  const { length } = holder.octets;
  const icvOffset = ADDRESSES_OFFSET + (value[ADDRESSES_OFFSET - 1] ?? 0) * (length + 1);
  const octets = new Uint8Array(value);
  const icv = readIcv(octets, icvOffset);
  if (!icv) return undefined;
  const addresses: Address[] = [];
  for (let offset = ADDRESSES_OFFSET; offset < icvOffset; offset += length + 1) {
    const prefixLength = octets[offset + length] as number;
    if (prefixLength > 8 * length) return undefined;
    addresses.push(Address.read(octets, offset, length, prefixLength));
  }
  const [signer] = addresses;
  if (!signer?.isHost || signer === holder) return undefined;
  const covered = coveredBy(holder, octets.subarray(0, icvOffset));
  return { octets, timeS: readUnsigned(octets, 0, 4), signer, addresses, icv, covered };
}

function coveredBy(holder: Address, fields: Uint8Array): Uint8Array {
  return Uint8Array.from([...CONTEXT, ...holder.octets, ...fields]);
}
