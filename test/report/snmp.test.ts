import { expect, it } from 'vitest';
import { bindUdp } from '../../core/udp.ts';
import { FIRST_CURSOR, pageOid } from '../../mibs/report/cursor.ts';
import { MAX_PAGE_OCTETS } from '../../mibs/report/page.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { bindEngineObjects } from '../../snmp/engine/objects.ts';
import { serveTree } from '../../snmp/engine/responder.ts';
import { View } from '../../snmp/tree/view.ts';
import { writtenMibs } from '../mibs/support.ts';
import { ADMIN, AGENT, at, ENGINE_ID, MANAGER, Network } from '../snmp/fixture.ts';
import { describeWith } from '../support/needs.ts';
import { LOOPBACK, runSnmpTool } from '../support/net-snmp.ts';
import { bareRecorder } from './support.ts';

it('the longest page fits a datagram that IPv6 never fragments, under the longest SNMPv3 header', async () => {
  const network = new Network();
  const { clock } = network;
  const { tree, recorder } = bareRecorder();
  for (let count = 0; count < 2000; count++) recorder.record({ kind: 'routes', family: 'ipv4' });
  const credentials = { ...ADMIN, user: 'u'.repeat(32), authProtocol: 'sha512' } as const;
  const engine = new SnmpEngine({ id: new Uint8Array(32).fill(7), boots: 2 ** 31 - 2, clock, users: [credentials] });
  serveTree(engine, tree);
  engine.listen(network.socket(AGENT));
  const client = new SnmpClient({ clock, sockets: { ipv4: network.socket(MANAGER) } });
  const oid = pageOid({ ...FIRST_CURSOR, run: 2 ** 32 - 1, number: 2 ** 32 - 1 });
  const [reply] = await network.settle(client.target({ endpoint: AGENT, credentials }).get([oid]));
  const page = reply?.value.value as Uint8Array;
  const header = (network.log.at(-1)?.datagram.length ?? Infinity) - page.length;
  expect(page.length).toBeGreaterThan(800);
  expect(header + MAX_PAGE_OCTETS).toBeLessThanOrEqual(1232);
});

describeWith({ programs: ['snmpset', 'snmpbulkwalk'] }, "Net-SNMP's tools", () => {
  const mibs = writtenMibs();

  it('set up rows and read the records, by the names in our text', async () => {
    const { tree, clock, recorder } = bareRecorder();
    const engine = new SnmpEngine({ id: ENGINE_ID, boots: 1, clock, users: [{ ...ADMIN, writeView: View.ALL }] });
    serveTree(engine, tree);
    bindEngineObjects(tree, engine);
    const socket = await bindUdp({ address: LOOPBACK, port: 0 });
    engine.listen(socket);
    async function run(tool: string, operands: string) {
      const options = ['-M', mibs.folder, '-m', 'ALL', '-Os'];
      const { stdout, stderr } = await runSnmpTool(tool, socket.local, ADMIN, operands.split(/\s+/), options);
      expect(stderr).toBe('');
      return stdout;
    }
    try {
      for (const [index, type] of [
        [100, 'sampled'],
        [101, 'statistics'],
      ]) {
        const row = `reportControlType.${index} = ${type} reportControlSource.${index} = snmpEngineTime.0
          reportControlInterval.${index} = 10000 reportControlStatus.${index} = createAndGo`;
        await run('snmpset', row);
      }
      clock.runFor(60_000);
      recorder.record({
        kind: 'neighbor',
        neighbor: at(2).address,
        previous: 'symmetric',
        state: 'down',
        cause: 'goodbye',
      });
      const walk = await run('snmpbulkwalk', 'reportMIB');
      expect(walk).not.toMatch(/Wrong Type|experimental|iso\./);
      expect(walk.split('\n')).toEqual(
        expect.arrayContaining([
          'reportControlSource.3 = OID: reportNeighborChanges',
          'reportControlUser.100 = STRING: admin',
          'reportControlStatus.100 = INTEGER: active(1)',
          'reportEventTime.3.1 = Counter64: 60000 milliseconds',
          'reportEventCause.3.1 = INTEGER: goodbye(6)',
          'reportSampleAbsValue.100.6 = Counter64: 60',
          'reportStatsSumOfSquares.101.1 = STRING: 9100',
        ]),
      );
      expect(walk.match(/^reportPageData\./gm)).toHaveLength(3);
    } finally {
      await socket.close();
    }
  });
});
