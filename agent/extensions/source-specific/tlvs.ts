/** Source-specific attached networks in TCs, as olsrd2 encodes them. */
import { Address } from '../../../core/address.ts';
import { octetOf, tlvsByAddress, tlvsOfType } from '../../nhdp/tlvs.ts';
import { GATEWAY, MPR_WILLING, metricTlvs, readMetrics } from '../../olsrv2/tlvs.ts';
import type { AttachedNetwork } from '../../olsrv2/tuples.ts';
import type { AddressEntry, Message, Tlv } from '../../wire/message.ts';

/** An attached network with the paper's AL_src_net_addr or AN_src_net_addr. */
export interface SourceNetwork extends AttachedNetwork {
  readonly source: Address;
}

/** A message TLV: the originator routes by source. */
export const CAPABLE: Tlv = { type: MPR_WILLING, typeExtension: 2, value: new Uint8Array() };

/** GATEWAY's type extensions. With the first, the address is the destination; with the second, a default route's source. */
const FROM_SOURCE = 1;
const DEFAULT_FROM_SOURCE = 2;
/** An address TLV: a prefix length, then the octets that it covers. */
const SOURCE_PREFIX = 224;

const EVERYWHERE = Address.parse('::/0');

export function saysCapable({ tlvs }: Message): boolean {
  return tlvs.some(({ type, typeExtension }) => type === CAPABLE.type && typeExtension === CAPABLE.typeExtension);
}

/** The address that stands for it in a TC. */
export function carrierOf({ network, source }: SourceNetwork): Address {
  return network.prefixLength === 0 ? source : network;
}

/** Each gets an address object of its own, since olsrd2 reads only one network from each. */
export function writeNetwork(own: SourceNetwork, metricType: number): AddressEntry {
  const { network, source, distance, metric } = own;
  const isDefault = network.prefixLength === 0;
  const typeExtension = isDefault ? DEFAULT_FROM_SOURCE : FROM_SOURCE;
  const tlvs = [
    { type: GATEWAY, typeExtension, value: Uint8Array.of(distance) },
    ...metricTlvs({ neighborOut: metric }, metricType),
  ];
  const value = Uint8Array.of(source.prefixLength, ...source.octets.subarray(0, Math.ceil(source.prefixLength / 8)));
  if (!isDefault) tlvs.push({ type: SOURCE_PREFIX, typeExtension: 0, value });
  return { address: carrierOf(own), tlvs };
}

/** A network with UNKNOWN_METRIC is withdrawn, as in RFC 7181 §16.3.3.4. */
export function readNetworks(message: Message, metricType: number): { networks: SourceNetwork[]; malformed: number } {
  const read = { networks: [] as SourceNetwork[], malformed: 0 };
  const isSpecific = ({ type, typeExtension }: Tlv): boolean => type === GATEWAY && typeExtension !== 0;
  if (!message.addresses.some(({ tlvs }) => tlvs.some(isSpecific))) return read;
  for (const [address, tlvs] of tlvsByAddress(message)) {
    const take = (extension: number, network: Address, sources: (Address | undefined)[]): void => {
      const gateways = tlvs.filter(({ type, typeExtension }) => type === GATEWAY && typeExtension === extension);
      if (gateways.length === 0) return;
      const distance = gateways.reduce((least, tlv) => Math.min(least, octetOf(tlv)), Infinity);
      const metrics = readMetrics(tlvs, metricType);
      for (const source of sources.length > 0 ? sources : [undefined]) {
        if (!metrics || !source || !isSound(network, source)) read.malformed++;
        else read.networks.push({ network, source, distance, metric: metrics.neighborOut });
      }
    };
    take(FROM_SOURCE, address.network, tlvsOfType(tlvs, SOURCE_PREFIX).map(readSource));
    take(DEFAULT_FROM_SOURCE, EVERYWHERE, [address.network]);
  }
  return read;
}

function isSound(network: Address, source: Address): boolean {
  return network.isRoutable && source.isRoutable && source.prefixLength > 0;
}

function readSource({ value }: Tlv): Address | undefined {
  const [prefixLength = 0] = value;
  const count = Math.ceil(prefixLength / 8);
  if (prefixLength > 128 || value.length <= count) return undefined;
  const octets = new Uint8Array(16);
  octets.set(value.subarray(1, 1 + count));
  return Address.of(octets, prefixLength).network;
}
