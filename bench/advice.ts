/** What following the advice through the API does to Freifunk Leipzig, by the lab's own log. It takes many minutes. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { nearHome } from '../lab/topology/graph.ts';
import { readTopologyFile } from '../lab/topology/read.ts';
import { createNms } from '../nms/nms.ts';
import { newToken } from '../nms/token.ts';
import { operate } from '../test/nms/changes/operator.ts';
import { observe } from '../test/nms/changes/truth.ts';
import { startLab } from '../test/support/lab.ts';
import { shared } from '../test/support/needs.ts';

const MINUTE_MS = 60_000;
const WINDOW_MS = 5 * MINUTE_MS;

const [routers = Infinity, seed = 1] = process.argv.slice(2).map(Number);
// The NMS cannot see the other components.
const { topology } = readTopologyFile(shared('topologies', 'freifunk-leipzig.meshviewer.json'));
const lab = startLab(nearHome(topology, routers), { seed });
const { clock, socket, home, addresses, credentials } = lab;
const dataDir = mkdtempSync(join(tmpdir(), 'meshwarden-bench-'));
const token = newToken();
const settings = { dataDir, token, seeds: [home], meshPrefixes: addresses, snmp: credentials };
const nms = await createNms({ settings, clock, sockets: { ipv4: socket, ipv6: socket } });

async function measure(): Promise<Record<string, number>> {
  const { flaps, controlOctets, reach } = await observe(lab, WINDOW_MS);
  const shares = [...reach.values()].map((share) => Math.round(1000 * share) / 10);
  return {
    'flaps in 5 min': flaps,
    'octets/s per router': Math.round(controlOctets / addresses.length / (WINDOW_MS / 1000)),
    'mean reach, %': Number((shares.reduce((sum, share) => sum + share) / shares.length).toFixed(1)),
    'worst reach, %': Math.min(...shares),
  };
}

try {
  nms.start();
  await clock.runForAsync(MINUTE_MS);
  const before = await measure();
  const changes = await operate(nms, clock, token).followAdvice();
  console.table(
    changes.map(({ kind, state, progress }) => ({ kind, state, routers: progress.routers, confirmed: progress.done })),
  );
  console.log(`${addresses.length} routers, ${lab.mesh.topology.links.length} links`);
  console.table({ before, after: await measure() });
} finally {
  await nms.stop();
  rmSync(dataDir, { recursive: true });
}
