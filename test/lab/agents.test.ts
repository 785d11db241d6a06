import { expect, it, onTestFinished } from 'vitest';
import { Address } from '../../core/address.ts';
import { systemClock } from '../../core/clock.ts';
import type { Endpoint } from '../../core/datagram.ts';
import { bindUdp } from '../../core/udp.ts';
import { SNMP_PORT } from '../../lab/agents.ts';
import { LOCALHOST, openGateway } from '../../lab/gateway.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { receiveNotifications } from '../../snmp/notify/receiver.ts';
import { at, type Lab, meshOf, settle, startLab } from '../support/lab.ts';

const SYS_NAME = [1, 3, 6, 1, 2, 1, 1, 5, 0];
const SYS_LOCATION = [1, 3, 6, 1, 2, 1, 1, 6, 0];
const COLD_START = '1.3.6.1.6.3.1.1.5.1';

function managerOf({ clock, socket, credentials }: Lab) {
  const client = new SnmpClient({ clock, sockets: { ipv4: socket, ipv6: socket } });
  return async (address: Address) => {
    const target = client.target({ endpoint: { address, port: SNMP_PORT }, credentials });
    const [name] = await settle(clock, target.get([SYS_NAME]));
    return { name: `${Buffer.from(name?.value.value as Uint8Array)}`, engine: target.engine };
  };
}

it('answers through the mesh, not while cut off, and as the same engine after a reboot', async () => {
  const lab = startLab(meshOf('1-2 2-3 3-4'), { home: at(1) });
  const ask = managerOf(lab);
  lab.clock.runFor(15_000);
  const { name, engine } = await ask(at(4));
  expect([name, engine?.boots]).toEqual(['roof-4', 1]);
  lab.mesh.setLink(at(2), at(3), 'down');
  await expect(ask(at(4))).rejects.toThrow();
  lab.mesh.setLink(at(2), at(3), 'up');
  lab.mesh.reboot(at(4));
  lab.clock.runFor(20_000);
  expect((await ask(at(4))).engine).toEqual({ id: engine?.id, boots: 2 });
});

it('runs an IPv6 mesh alike', async () => {
  const { nodes, ...rest } = meshOf('1-2 2-3');
  const lab = startLab({
    ...rest,
    nodes: nodes.map((node) => ({ ...node, address: Address.parse(`fd00::${node.id}`) })),
  });
  lab.clock.runFor(15_000);
  expect((await managerOf(lab)(Address.parse('fd00::3'))).name).toBe('roof-3');
});

it("carries an agent's notifications to another router", async () => {
  const credentials = { user: 'nms', authPassphrase: 'one secret', privPassphrase: 'another secret' };
  const endpoint = { address: at(1), port: 162 };
  const { clock, mesh } = startLab(meshOf('1-2 2-3'), {
    credentials,
    notify: [{ endpoint, credentials, type: 'inform' }],
  });
  const engine = new SnmpEngine({ id: newEngineId(), boots: 1, clock, users: [credentials] });
  engine.listen(mesh.bind(at(1), 162));
  const started = new Set<Address>();
  receiveNotifications(engine, ({ from, trapOid }) => {
    if (trapOid.join('.') === COLD_START) started.add(from.address);
  });
  await clock.runForAsync(90_000);
  expect(started).toEqual(new Set([at(1), at(2), at(3)]));
});

it('has a real port on loopback for each agent, from which the answer comes', async () => {
  const { clock, mesh, credentials, addresses } = startLab(meshOf('1-2 2-3'), { home: at(1) });
  clock.runFor(15_000);
  const gateway = await openGateway(
    mesh.network,
    addresses.map((address) => ({ address, port: SNMP_PORT })),
  );
  const socket = await bindUdp({ address: LOCALHOST, port: 0 });
  const client = new SnmpClient({ clock: systemClock, sockets: { ipv4: socket } });
  onTestFinished(async () => {
    client.close();
    await Promise.all([socket.close(), gateway.close()]);
  });
  const target = client.target({ endpoint: gateway.endpoints.get(at(3)) as Endpoint, credentials, timeoutMs: 30_000 });
  const [name] = await settle(clock, target.get([SYS_NAME]));
  expect(`${Buffer.from(name?.value.value as Uint8Array)}`).toBe('roof-3');
  expect(mesh.medium.traffic(at(2)).unicast.packets).toBeGreaterThanOrEqual(4);
});

it('gives its coordinates in sysLocation, never with an exponent', async () => {
  const topology = meshOf('1');
  for (const node of topology.nodes) node.location = { latitude: 51.4778, longitude: 9e-7 };
  const { clock, socket, credentials } = startLab(topology);
  const client = new SnmpClient({ clock, sockets: { ipv4: socket } });
  const target = client.target({ endpoint: { address: at(1), port: SNMP_PORT }, credentials });
  const [location] = await settle(clock, target.get([SYS_LOCATION]));
  expect(`${Buffer.from(location?.value.value as Uint8Array)}`).toBe('51.4778, 0.000001');
});
