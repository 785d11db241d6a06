import { Address } from '../../core/address.ts';
import { systemClock } from '../../core/clock.ts';
import { formatEndpoint } from '../../core/datagram.ts';
import { InputError } from '../../core/errors.ts';
import { bindUdp } from '../../core/udp.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import { SnmpError } from '../../snmp/client/error.ts';
import type { SnmpTarget } from '../../snmp/client/types.ts';
import { resolveLogin } from './login.ts';
import type { RemoteOptions } from './options.ts';

/** Runs `talk` against the agent that the options name. What goes wrong in SNMP becomes an error for the user. */
export async function withAgent<T>(options: RemoteOptions, talk: (agent: SnmpTarget) => Promise<T>): Promise<T> {
  const { credentials, locate } = resolveLogin(options);
  const endpoint = locate();
  const socket = await bindUdp({ address: Address.of(new Uint8Array(endpoint.address.octets.length)), port: 0 });
  const client = new SnmpClient({ clock: systemClock, sockets: { ipv4: socket, ipv6: socket } });
  try {
    return await talk(client.target({ endpoint, credentials }));
  } catch (error) {
    if (!(error instanceof SnmpError)) throw error;
    const silence = `no answer from ${formatEndpoint(endpoint)}; check that its agent runs and listens there`;
    throw new InputError(error.kind === 'timeout' ? silence : error.message);
  } finally {
    client.close();
    await socket.close();
  }
}
