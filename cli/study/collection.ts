/** The real NMS at its default settings on a lab mesh, and what it puts on the air. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { airOctets } from '../../lab/airtime.ts';
import type { Mesh } from '../../lab/mesh.ts';
import type { Datagram } from '../../lab/network.ts';
import type { Settling } from '../../lab/study/settling.ts';
import { NOTIFICATION_PORT, USUAL_USER } from '../../lab/study/variants.ts';
import { reportPageData } from '../../mibs/report/index.ts';
import { createNms, type Nms } from '../../nms/nms.ts';
import { decodeMessage } from '../../snmp/codec/message.ts';
import { decodeVarbinds } from '../../snmp/codec/varbinds.ts';
import { startsWith } from '../../snmp/oid.ts';
import { UsmUser } from '../../snmp/usm/user.ts';
import { type Airtime, noAirtime, type Purpose } from './results.ts';

export const TOKEN = 'a-token-for-the-study';

const PORTS = { withInforms: 50_161, without: 50_162 };

export interface Collection {
  readonly nms: Nms;
  readonly informs: boolean;
  /** The octets since the last call. */
  takeAirtime(): Airtime;
  stop(): Promise<void>;
}

/** It has not started yet. A mesh can carry one that receives informs and one that does not. */
export async function collectionOn(mesh: Mesh, settling: Settling, informs: boolean): Promise<Collection> {
  const port = informs ? PORTS.withInforms : PORTS.without;
  const dataDir = mkdtempSync(join(tmpdir(), 'meshwarden-'));
  const nms = await createNms({
    clock: settling.clock,
    sockets: { ipv4: settling.socket(mesh.bind(mesh.home, port)) },
    notificationSockets: informs ? [settling.socket(mesh.bind(mesh.home, NOTIFICATION_PORT))] : [],
    settings: { dataDir, token: TOKEN, snmp: USUAL_USER, seeds: [mesh.home], meshPrefixes: mesh.addresses },
  });
  let airtime = noAirtime();
  const purposes = new WeakMap<Datagram, Purpose>();
  mesh.network.tap.on((datagram, packets, octets) => {
    const uses = (own: number): boolean => datagram.from.port === own || datagram.to.port === own;
    if (uses(port)) {
      const purpose = purposes.get(datagram) ?? purposeOf(datagram.octets);
      purposes.set(datagram, purpose);
      airtime[purpose] += airOctets(packets, octets);
    } else if (informs && uses(NOTIFICATION_PORT)) airtime.informs += airOctets(packets, octets);
  });
  return {
    nms,
    informs,
    takeAirtime() {
      const taken = airtime;
      airtime = noAirtime();
      return taken;
    },
    async stop() {
      await nms.stop();
      rmSync(dataDir, { recursive: true });
    },
  };
}

function purposeOf(octets: Uint8Array): Purpose {
  const message = decodeMessage(octets);
  if (typeof message === 'string' || message.version !== 3 || message.level !== 'authPriv') return 'engines';
  const pdu = new UsmUser(USUAL_USER, message.engineId).open(message)?.pdu;
  const [first] = (pdu && decodeVarbinds(pdu.list)) ?? [];
  return first && startsWith(first.oid, reportPageData.oid) ? 'records' : 'tables';
}
