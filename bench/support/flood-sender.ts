/** One flood of bench/floods.ts, from inside one of its namespaces. It prints how many datagrams it has sent. */
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { datagramsOf, type Flood, NMS_ADDRESS, STRANGERS, strangerOf, VICTIM } from './flood-datagrams.ts';

const PER_SECOND = 10_000;
const MOST_SECONDS = 60;
const MOST_AT_ONCE = 200;

const [flood, seconds, upTimeS] = [process.argv[2] as Flood, Number(process.argv[3]), Number(process.argv[4])];
const { lo: _, to2, ...others } = networkInterfaces();
const onLink = to2?.find(({ family }) => family === 'IPv4')?.address;
if (!onLink || Object.keys(others).length > 0) throw new Error('only bench/floods.ts runs this, in its own namespace');

const [port, host] =
  flood === 'SNMP' ? [161, VICTIM.originator] : flood === 'traps' ? [162, NMS_ADDRESS] : [269, '224.0.0.109'];
const datagramsFor = datagramsOf(flood, upTimeS);
const strangers: { socket: Socket; datagrams: Uint8Array[] }[] = [];
for (let n = 0; n < STRANGERS.count; n++) {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 1, lookup: (name, _, done) => done(null, name, 4) });
  const listening = once(socket, 'listening');
  socket.bind(0, strangerOf(flood, n));
  await listening;
  socket.on('error', () => {}).setMulticastLoopback(false);
  socket.setMulticastInterface(onLink);
  strangers.push({ socket, datagrams: datagramsFor(n) });
}

const startMs = performance.now();
const durationMs = 1000 * Math.min(seconds, MOST_SECONDS);
let sent = 0;
for (let elapsedMs = 0; elapsedMs < durationMs; elapsedMs = performance.now() - startMs) {
  for (const due = Math.min(sent + MOST_AT_ONCE, (PER_SECOND * elapsedMs) / 1000); sent < due; sent++) {
    const { socket, datagrams } = strangers[sent % strangers.length] as (typeof strangers)[number];
    const turn = Math.floor(sent / strangers.length) + (sent % strangers.length);
    socket.send(datagrams[turn % datagrams.length] as Uint8Array, port, host);
  }
  await sleep(1);
}
for (const { socket } of strangers) socket.close();
console.log(sent);
