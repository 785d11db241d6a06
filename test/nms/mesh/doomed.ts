/** An NMS on the restless chain that dies by SIGKILL within a poll's transaction, after the events and before the cursor. */
import { writeSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { createNms } from '../../../nms/nms.ts';
import { restlessChain } from './restless.ts';

const { clock, socket, home, addresses, credentials } = restlessChain();
const statements = Object.getPrototypeOf(new Sqlite(':memory:').prepare('SELECT 1'));
const { run } = statements;
let hasNewOutage = false;
statements.run = function (this: Sqlite.Statement, ...parameters: unknown[]) {
  hasNewOutage ||= clock.now() > 60_000 && this.source.includes('INSERT INTO outages');
  if (hasNewOutage && this.source.includes('INSERT INTO cursors')) {
    writeSync(1, `${clock.now()}`);
    process.kill(process.pid, 'SIGKILL');
  }
  return run.apply(this, parameters);
};

const nms = await createNms({
  clock,
  sockets: { ipv4: socket },
  settings: {
    dataDir: process.argv[2] as string,
    token: 'a-token-for-tests',
    seeds: [home],
    meshPrefixes: addresses,
    pollIntervalMs: 5000,
    snmp: credentials,
  },
});
nms.start();
await clock.runForAsync(180_000);
await nms.stop();
