/** The protections on generated meshes in virtual time: the protocol code alone, in IPv4, with no sockets. */
import { Security } from '../../agent/extensions/security/security.ts';
import { routerMesh } from '../../lab/routers.ts';
import { type Level, labSecurity } from '../../lab/scenarios/security.ts';
import { generateTopology } from '../../lab/topology/generate.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';

export const LEVELS: readonly Level[] = ['none', 'sharedKey', 'routerAdmittance', 'linkAdmittance'];

const SETTLE_MS = 30_000;
const TURN_MS = 10_000;
/** One renewal of every link's signatures. */
const TURNS = 6;

/** Per router and second. */
export interface Cost {
  readonly level: Level;
  readonly routers: number;
  readonly octets: number;
  readonly cpuMs: number;
}

/** One for each level. They take turns, so that a busy machine slows all of them alike. */
export function costsInLab(routers: number): Cost[] {
  // The cheap levels run longer, or one collection of garbage would decide their ratio.
  return [...inTurns(LEVELS.slice(0, 2), routers, 10 * TURNS), ...inTurns(LEVELS.slice(2), routers, TURNS)];
}

function inTurns(levels: readonly Level[], routers: number, turns: number): Cost[] {
  const runs = levels.map((level) => start(level, routers));
  for (let turn = 0; turn < turns; turn++) for (const run of runs) run.turn();
  return runs.map((run) => run.cost());
}

function start(level: Level, routers: number): { turn(): void; cost(): Cost } {
  const clock = new VirtualClock();
  const topology = generateTopology({ routers, seed: 1 });
  const mesh = routerMesh({
    topology,
    clock,
    seed: 1,
    extensionsFor: (one) => [new Security(labSecurity(level, one))],
  });
  const { addresses } = mesh;
  const sentOctets = (): number => addresses.reduce((sum, one) => sum + mesh.medium.traffic(one).broadcast.octets, 0);
  clock.runFor(SETTLE_MS);
  const octetsBefore = sentOctets();
  let cpuMs = 0;
  return {
    turn(): void {
      const before = process.cpuUsage();
      clock.runFor(TURN_MS);
      const { user, system } = process.cpuUsage(before);
      cpuMs += (user + system) / 1000;
    },
    cost(): Cost {
      const isWhole = addresses.every((from) => addresses.every((to) => from === to || mesh.router(from).routeTo(to)));
      if (!isWhole) throw new Error(`routes are missing among ${routers} routers under ${level}`);
      const routerSeconds = (routers * (clock.now() - SETTLE_MS)) / 1000;
      return { level, routers, octets: (sentOctets() - octetsBefore) / routerSeconds, cpuMs: cpuMs / routerSeconds };
    },
  };
}
