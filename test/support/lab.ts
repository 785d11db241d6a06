/** A lab mesh of agents in virtual time, with a socket for a manager at its home router. */
import { AgentMesh, type AgentMeshOptions } from '../../lab/agents.ts';
import type { Topology } from '../../lab/topology/topology.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';

export { at, meshOf } from './meshes.ts';

export type Lab = ReturnType<typeof startLab>;

const MANAGER_PORT = 50_161;
const LONGEST_WAIT_MS = 3_600_000;

/** No time has passed yet: routes take a few seconds. */
export function startLab(topology: Topology, options: Partial<Omit<AgentMeshOptions, 'topology' | 'clock'>> = {}) {
  const clock = new VirtualClock();
  const credentials = options.credentials ?? {
    user: 'nms',
    authPassphrase: 'lab-auth-1',
    privPassphrase: 'lab-priv-1',
  };
  const mesh = new AgentMesh({ seed: 1, ...options, topology, clock, credentials });
  const { home, addresses } = mesh;
  return { clock, mesh, home, addresses, credentials, socket: mesh.bind(home, MANAGER_PORT) };
}

/** Lets virtual time pass until the promise settles. */
export async function settle<T>(clock: VirtualClock, promise: Promise<T>): Promise<T> {
  let isSettled = false;
  const note = () => {
    isSettled = true;
  };
  promise.then(note, note);
  for (const endMs = clock.now() + LONGEST_WAIT_MS; !isSettled; ) {
    if (clock.now() >= endMs) throw new Error('the promise has not settled after an hour of virtual time');
    await clock.runForAsync(20);
  }
  return promise;
}
