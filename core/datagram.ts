import { Address } from './address.ts';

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

/** Reads `10.0.0.1:161`, `[fd00::1]:161` or `localhost:161`. Without a port, it is `defaultPort`. */
export function parseEndpoint(text: string, defaultPort: number): Endpoint | undefined {
  const [, host = text, port = defaultPort] = /^\[(.*)\](?::(\d+))?$/.exec(text) ?? /^([^:]*):(\d+)$/.exec(text) ?? [];
  const address = Address.tryParse(host.toLowerCase() === 'localhost' ? '127.0.0.1' : host);
  return address?.isHost && Number(port) <= 65_535 ? { address, port: Number(port) } : undefined;
}
