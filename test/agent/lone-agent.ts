/** A process with one agent on loopback, for a test to kill. It takes a state folder, and prints its endpoint. */
import { Agent } from '../../agent/agent.ts';
import { fileStore } from '../../agent/state-file.ts';
import { Address } from '../../core/address.ts';
import { systemClock } from '../../core/clock.ts';
import { formatEndpoint } from '../../core/datagram.ts';
import { bindUdp } from '../../core/udp.ts';

const [folder = '', credentials = ''] = process.argv.slice(2);
const address = Address.parse('10.0.0.1');
const socket = await bindUdp({ address: Address.parse('127.0.0.1'), port: 0 });

new Agent({
  clock: systemClock,
  random: Math.random,
  transmit() {},
  store: fileStore(folder),
  config: {
    name: 'roof-1',
    originators: [address],
    interfaces: [{ index: 1, name: 'wlan0', addresses: [address], manet: true }],
  },
  snmp: { sockets: { ipv4: socket }, users: [{ ...JSON.parse(credentials), access: 'write' }] },
});
process.stdout.write(formatEndpoint(socket.local));
// It must not outlive the test.
process.stdin.resume().on('end', () => process.exit());
