/** How much faster than real time the lab runs a real mesh of agents in virtual time, by CPU time. */
import { readTopologyFile } from '../lab/topology/read.ts';
import { startLab } from '../test/support/lab.ts';
import { shared } from '../test/support/needs.ts';

const SETTLE_MS = 30_000;
const WINDOW_MS = 60_000;

function measure(file: string): Record<string, number> {
  const { clock, mesh, addresses } = startLab(readTopologyFile(shared('topologies', file)).topology);
  const sentOctets = (): number => addresses.reduce((sum, one) => sum + mesh.medium.traffic(one).broadcast.octets, 0);
  clock.runFor(SETTLE_MS);
  const octetsBefore = sentOctets();
  const cpuBefore = process.cpuUsage();
  clock.runFor(WINDOW_MS);
  const { user, system } = process.cpuUsage(cpuBefore);
  return {
    routers: addresses.length,
    'times real time': Number((WINDOW_MS / ((user + system) / 1000)).toFixed(1)),
    'octets/s per router': Math.round((sentOctets() - octetsBefore) / addresses.length / (WINDOW_MS / 1000)),
  };
}

console.table({ Roma: measure('ninux-roma.netjson.json'), Leipzig: measure('freifunk-leipzig.meshviewer.json') });
