import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { pino } from 'pino';
import { Address, type Family } from '../core/address.ts';
import { systemClock } from '../core/clock.ts';
import { bindUdp, type UdpSocket } from '../core/udp.ts';
import { readNmsConfig } from '../nms/config.ts';
import { createNms, type Nms } from '../nms/nms.ts';
import { keptToken } from '../nms/token.ts';

const ANY: Readonly<Record<Family, Address>> = { ipv4: Address.parse('0.0.0.0'), ipv6: Address.parse('::') };

/** The answers to all polls under way may arrive while the NMS is busy, and each that is dropped costs a timeout. */
const RECEIVE_BUFFER_BYTES = 2 * 2 ** 20;

/** Where memory is plentiful, V8 would let the heap grow to four times what is in use before it collects. */
const HEAP_GROWTH = '--heap-growing-percent=50';

export async function runNms(configPath: string): Promise<void> {
  setFlagsFromString(HEAP_GROWTH);
  const { listen, token: fixedToken, snmpListen, settings } = readNmsConfig(configPath);
  const token = fixedToken ?? keptToken(settings.dataDir);
  const logger = pino({ base: undefined, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
  const signalled = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);

  const sockets: Partial<Record<Family, UdpSocket>> = {};
  const notificationSockets: UdpSocket[] = [];
  let nms: Nms | undefined;
  try {
    for (const { family } of [...settings.seeds, ...settings.meshPrefixes]) {
      if (family !== 'other') sockets[family] ??= await bindUdp({ address: ANY[family], port: 0 });
    }
    for (const local of snmpListen) notificationSockets.push(await bindUdp(local));
    for (const socket of [...Object.values(sockets), ...notificationSockets]) socket.reserve(RECEIVE_BUFFER_BYTES);
    nms = await createNms({
      settings: { ...settings, token },
      clock: systemClock,
      sockets,
      notificationSockets,
      logger,
    });
    const { url, loginUrl } = await nms.listen(listen);
    nms.start();
    // A token from the file is a secret that its owner already has, so it stays out of the journal.
    process.stdout.write(fixedToken ? `Meshwarden is at ${url}\n` : `Log in at ${loginUrl}\n`);
    await signalled;
  } finally {
    await nms?.stop();
    await Promise.all([...Object.values(sockets), ...notificationSockets].map((socket) => socket.close()));
  }
}
