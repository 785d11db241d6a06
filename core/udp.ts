import { createSocket } from 'node:dgram';
import { Address } from './address.ts';
import { type DatagramSocket, type Endpoint, formatEndpoint } from './datagram.ts';
import { InputError } from './errors.ts';

export interface UdpSocket extends DatagramSocket {
  readonly local: Endpoint;
  /** Asks for room for so many bytes of unread datagrams. Linux grants up to net.core.rmem_max. */
  reserve(bytes: number): void;
}

/** Anyone can ask for answers, and a radio that has stalled must not fill the memory with them. */
const MOST_QUEUED_BYTES = 4 * 2 ** 20;

const BIND_FAULTS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program is using it',
  EADDRNOTAVAIL: 'this machine has no such address',
  EACCES: 'a port below 1024 needs root or CAP_NET_BIND_SERVICE',
  EMFILE: 'too many open files (raise the limit with ulimit -n)',
};

/** Binds a real socket. Port 0 takes any free port. An IPv6 link-local address needs its interface's name as `zone`. */
export async function bindUdp(local: Endpoint, zone?: string): Promise<UdpSocket> {
  const socket = createSocket({
    ...(local.address.family === 'ipv6' ? { type: 'udp6', ipv6Only: true } : { type: 'udp4' }),
    // Every destination is a literal address, so the resolver's detour through the event loop is waste.
    lookup: (host, _options, done) => done(null, host, local.address.family === 'ipv6' ? 6 : 4),
  });
  await new Promise<void>((resolve, reject) => {
    socket.once('error', (error: NodeJS.ErrnoException) => {
      socket.close();
      const cause = BIND_FAULTS[error.code ?? ''] ?? error.message;
      reject(new InputError(`cannot listen on UDP ${formatEndpoint(local)}: ${cause}`));
    });
    socket.bind(local.port, withZone(local.address, zone), resolve);
  });
  // A datagram that cannot be sent is a lost datagram, which every user of UDP handles already.
  socket.removeAllListeners('error').on('error', () => {});
  let open = true;
  // A link-local sender can be answered only on the interface where it was heard.
  let heard: { readonly address: Address; readonly zone: string } | undefined;
  return {
    local: { address: local.address, port: socket.address().port },
    reserve(bytes) {
      try {
        socket.setRecvBufferSize(bytes);
      } catch {
        // Other systems refuse what is over their limit, and the socket works as it did.
      }
    },
    send(datagram, to) {
      const host = withZone(to.address, to.address === heard?.address ? heard.zone : undefined);
      if (open && to.port > 0 && socket.getSendQueueSize() < MOST_QUEUED_BYTES) socket.send(datagram, to.port, host);
    },
    onDatagram(receiver) {
      socket.removeAllListeners('message').on('message', (datagram, from) => {
        const [host = '', zone] = from.address.split('%');
        const address = Address.tryParse(host);
        if (!address) return;
        if (zone) heard = { address, zone };
        receiver(datagram, { address, port: from.port });
      });
    },
    close() {
      if (!open) return Promise.resolve();
      open = false;
      return new Promise((resolve) => socket.close(resolve));
    },
  };
}

function withZone(address: Address, zone: string | undefined): string {
  return zone ? `${address}%${zone}` : address.toString();
}
