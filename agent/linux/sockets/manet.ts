/** One multicast socket for each interface and family. One that fails is opened anew at the next `update`. */
import { createSocket, type Socket } from 'node:dgram';
import { Address, type Family } from '../../../core/address.ts';
import { messageOf } from '../../../core/errors.ts';
import type { Log } from '../log.ts';
import { type Binder, type Link, MANET_PORT, MANET_ROUTERS } from './link.ts';

/** A radio that has stalled must not fill the memory with stale packets. */
const MOST_QUEUED_OCTETS = 2 ** 18;

/** When it is full, the kernel drops a neighbor's packets as readily as a flood's. Linux grants up to net.core.rmem_max. */
const RECEIVE_BUFFER_OCTETS = 2 ** 20;

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program, such as olsrd2, is using it on this interface',
  EPERM: 'before Linux 5.7, binding to an interface needs CAP_NET_RAW',
};

const NO_TELLING =
  'without the koffi module, IPv4 on several interfaces needs a subnet of its own on each; install koffi, or renumber';

interface Open {
  readonly socket: Socket;
  readonly link: Link;
  isSender(sender: Address): boolean;
}

type Receiver = (interfaceIndex: number, source: Address, packet: Uint8Array) => void;

const keyOf = (family: Family, index: number): string => `${family} ${index}`;

export class ManetSockets {
  readonly #binder: Binder;
  readonly #receive: Receiver;
  readonly #log: Log;
  readonly #open = new Map<string, Open>();

  constructor(binder: Binder, receive: Receiver, log: Log) {
    this.#binder = binder;
    this.#receive = receive;
    this.#log = log;
  }

  update(links: readonly Link[]): void {
    const unwanted = new Set(this.#open.keys());
    for (const link of links) {
      const key = keyOf(link.family, link.device.index);
      const isSender = this.#binder.sendersOn(link, links);
      if (!isSender) {
        this.#report(link, NO_TELLING);
        continue;
      }
      unwanted.delete(key);
      const open = this.#open.get(key);
      if (open?.link.source === link.source && open.link.device.name === link.device.name) open.isSender = isSender;
      else this.#reopen(key, link, isSender);
    }
    for (const key of unwanted) this.#close(key);
  }

  send(family: Family, interfaceIndex: number, packet: Uint8Array): void {
    const open = this.#open.get(keyOf(family, interfaceIndex));
    if (!open || open.socket.getSendQueueSize() > MOST_QUEUED_OCTETS) return;
    open.socket.send(packet, MANET_PORT, MANET_ROUTERS[family].toString(), (error) => {
      if (error) this.#log.remind('warn', 'cannot send', { interface: open.link.device.name, cause: error.message });
    });
  }

  #reopen(key: string, link: Link, isSender: Open['isSender']): void {
    this.#close(key);
    const version = link.family === 'ipv4' ? 4 : 6;
    const lookup = (host: string, _options: unknown, done: (error: null, host: string, family: number) => void): void =>
      done(null, host, version);
    const socket = createSocket({
      type: `udp${version}`,
      reuseAddr: true,
      recvBufferSize: RECEIVE_BUFFER_OCTETS,
      lookup,
    });
    const open = { socket, link, isSender };
    const fail = (error: unknown): void => {
      this.#report(link, CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error));
      if (this.#open.get(key) === open) this.#close(key);
    };
    this.#open.set(key, open);
    socket.on('error', fail);
    socket.on('listening', () => socket.setMulticastLoopback(false));
    socket.on('message', (packet, from) => {
      const sender = Address.tryParse(from.address.replace(/%.*/, ''));
      if (sender && open.isSender(sender)) this.#receive(link.device.index, sender, packet);
    });
    try {
      this.#binder.bind(socket, link);
    } catch (error) {
      fail(error);
    }
  }

  #close(key: string): void {
    this.#open.get(key)?.socket.close();
    this.#open.delete(key);
  }

  #report({ device, family }: Link, cause: string): void {
    this.#log.remind('error', `cannot listen on UDP ${MANET_PORT}`, { interface: device.name, family, cause });
  }
}
