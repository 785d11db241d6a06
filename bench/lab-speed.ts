/** How much faster than real time the built lab runs a real mesh of agents in virtual time, by CPU time. */
import { shared } from '../test/support/needs.ts';

// The TypeScript loader names every closure as it is made, which the built code does not pay for.
const built = (module: string): string => new URL(`../dist/lab/${module}.js`, import.meta.url).href;
const { AgentMesh }: typeof import('../lab/agents.ts') = await import(built('agents'));
const { readTopologyFile }: typeof import('../lab/topology/read.ts') = await import(built('topology/read'));
const { VirtualClock }: typeof import('../lab/virtual-clock.ts') = await import(built('virtual-clock'));

const SETTLE_MS = 30_000;
const WINDOW_MS = 180_000;
const credentials = { user: 'nms', authPassphrase: 'lab-auth-1', privPassphrase: 'lab-priv-1' };

function measure(file: string): Record<string, number> {
  const { topology } = readTopologyFile(shared('topologies', file));
  const clock = new VirtualClock();
  const { medium, addresses } = new AgentMesh({ seed: 1, topology, clock, credentials });
  const sentOctets = (): number => addresses.reduce((sum, one) => sum + medium.traffic(one).broadcast.octets, 0);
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
