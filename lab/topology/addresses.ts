import { Address, type Family } from '../../core/address.ts';

const HOSTS_PER_BLOCK = 254;

/** Counts up from 10.0.0.1 or fd00::1, leaving out the last octets 0 and 255, which look like mistakes. */
export function nthAddress(family: Family, index: number): Address {
  const block = Math.floor(index / HOSTS_PER_BLOCK);
  const tail = [block >> 8, block & 0xff, (index % HOSTS_PER_BLOCK) + 1];
  return Address.of(Uint8Array.from(family === 'ipv4' ? [10, ...tail] : [0xfd, ...Array(12).fill(0), ...tail]));
}
