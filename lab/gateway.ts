/** One real UDP port on 127.0.0.1 for each lab agent, so that any SNMP tool can reach it through the mesh. */
import { Address } from '../core/address.ts';
import type { Endpoint } from '../core/datagram.ts';
import { bindUdp, type UdpSocket } from '../core/udp.ts';
import type { Network } from './network.ts';

export const LOCALHOST = Address.parse('127.0.0.1');

export interface Gateway {
  /** The real endpoint that stands for each mesh address. */
  readonly endpoints: ReadonlyMap<Address, Endpoint>;
  close(): Promise<void>;
}

/** An agent sees its client's own endpoint, so a reply or a notification needs no state to find its way out. */
export async function openGateway(network: Network, agents: readonly Endpoint[]): Promise<Gateway> {
  const sockets = new Map<Address, UdpSocket>();
  const stopSending = network.left.on(({ octets, from, to }) => sockets.get(from.address)?.send(octets, to));
  const close = async (): Promise<void> => {
    stopSending();
    await Promise.all([...sockets.values()].map((socket) => socket.close()));
  };
  try {
    for (const agent of agents) {
      const socket = await bindUdp({ address: LOCALHOST, port: 0 });
      socket.onDatagram((octets, from) => network.enter({ octets, from, to: agent }));
      sockets.set(agent.address, socket);
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { endpoints: new Map([...sockets].map(([address, { local }]) => [address, local])), close };
}
