/** The process that fleet.ts starts: for each generated router a UDP socket, and an SNMP engine with its own id and keys. */
import { systemClock } from '../../core/clock.ts';
import { bindUdp } from '../../core/udp.ts';
import type { PduType } from '../../snmp/codec/pdu.ts';
import { decodeVarbinds } from '../../snmp/codec/varbinds.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import type { Incoming } from '../../snmp/engine/incoming.ts';
import { serveTree } from '../../snmp/engine/responder.ts';
import { serveCalls } from './calls.ts';
import { type FleetCalls, type FleetPlan, PASSPHRASES } from './fleet.ts';
import { FleetMesh, type FleetRouter } from './fleet-mesh.ts';
import { fleetTree } from './fleet-tree.ts';

const plan: FleetPlan = JSON.parse(process.argv[2] ?? '');
const varbinds: Record<string, number> = {};

class CountingEngine extends SnmpEngine {
  override handle(type: PduType, handler: (incoming: Incoming) => void): void {
    super.handle(type, (incoming) => {
      const { name } = incoming.principal;
      const answer: Incoming['answer'] = (status, index, list) => {
        varbinds[name] = (varbinds[name] ?? 0) + (decodeVarbinds(list)?.length ?? 0);
        incoming.answer(status, index, list);
      };
      handler({ ...incoming, answer });
    });
  }
}

const mesh = new FleetMesh(plan);
const users = plan.users.map((user) => ({ user, ...PASSPHRASES }));
let asked: FleetRouter;
const tree = fleetTree(mesh, () => asked);
tree.faults.on((error) => console.error(error));

let port = 0;
for (const router of mesh.routers) {
  const socket = await bindUdp({ address: router.address, port });
  port = socket.local.port;
  const engine = new CountingEngine({ id: newEngineId(), boots: 1, clock: systemClock, users });
  serveTree(engine, tree);
  engine.listen({
    ...socket,
    onDatagram: (receiver) =>
      socket.onDatagram((datagram, from) => {
        asked = router;
        if (!router.dead) receiver(datagram, from);
      }),
  });
}

serveCalls<FleetCalls>({
  port: () => port,
  kill: (count) => mesh.kill(count),
  served: () => ({ varbinds, hellos: mesh.routers.reduce((sum, { log }) => sum + log.hellosServed, 0) }),
});
