import type { Address } from './address.ts';

export interface Endpoint {
  readonly address: Address;
  readonly port: number;
}

/** A bound UDP socket, or the lab's stand-in for one. Delivery is not promised, so `send` never throws. */
export interface DatagramSocket {
  send(datagram: Uint8Array, to: Endpoint): void;
  /** Sets the one receiver. */
  onDatagram(receiver: (datagram: Uint8Array, from: Endpoint) => void): void;
  close(): Promise<void>;
}

export function formatEndpoint({ address, port }: Endpoint): string {
  return address.family === 'ipv6' ? `[${address}]:${port}` : `${address}:${port}`;
}
