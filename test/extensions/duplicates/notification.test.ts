import { expect, it } from 'vitest';
import { labDetection, withClone } from '../../../lab/scenarios/duplicate-address.ts';
import { meshwardenConflictName, meshwardenDuplicateAddress } from '../../../mibs/meshwarden/index.ts';
import { SnmpEngine } from '../../../snmp/engine/engine.ts';
import { newEngineId } from '../../../snmp/engine/identity.ts';
import { type ReceivedNotification, receiveNotifications } from '../../../snmp/notify/receiver.ts';
import { sameOid } from '../../../snmp/oid.ts';
import { varbindOf } from '../../../snmp/typed.ts';
import { CREDENTIALS as credentials } from '../../agent/support.ts';
import { at, meshOf, startLab } from '../../support/lab.ts';

it('is told once by those near the conflict, with both routers, and not by the rest', async () => {
  const topology = withClone(meshOf('1-2 2-3 3-4 4-5 5-6'), at(6), at(3));
  const endpoint = { address: at(1), port: 162 };
  const { clock, mesh } = startLab(topology, {
    credentials,
    notify: [{ endpoint, credentials, type: 'inform' }],
    extensionsFor: (radio) => [labDetection(topology, radio)],
  });
  mesh.stop(at(6));
  const engine = new SnmpEngine({ id: newEngineId(), boots: 1, clock, users: [credentials] });
  const told: ReceivedNotification[] = [];
  receiveNotifications(engine, (one) => void (sameOid(one.trapOid, meshwardenDuplicateAddress.oid) && told.push(one)));
  engine.listen(mesh.bind(at(1), 162));
  await clock.runForAsync(20_000, 100);
  mesh.start(at(6));
  await clock.runForAsync(40_000, 100);

  const senders = told.map(({ from }) => `${from.address}`);
  expect([senders.filter((one) => one === '10.0.0.2').length, senders.includes('10.0.0.1')]).toEqual([1, false]);
  const names = told[0].varbinds.filter(({ oid }) => `${oid}`.startsWith(`${meshwardenConflictName.oid},`));
  const expected = [1, 2].map((n) => varbindOf(meshwardenConflictName, [1, 4, 10, 0, 0, 3, n], 'roof-3'));
  expect(JSON.stringify(names.map(({ oid }) => oid))).toBe(JSON.stringify(expected.map(({ oid }) => oid)));
});
