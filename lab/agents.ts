import { Agent, type AgentOptions } from '../agent/agent.ts';
import { memoryStore, type StateStore } from '../agent/state.ts';
import type { Address } from '../core/address.ts';
import { randomBelow, seededRandom } from '../core/random.ts';
import type { Credentials, UsmCredentials } from '../snmp/credentials.ts';
import { newEngineId } from '../snmp/engine/identity.ts';
import { Mesh, type MeshOptions, type Site, type Software } from './mesh.ts';
import type { Location } from './topology/topology.ts';

export const SNMP_PORT = 161;

export interface AgentMeshOptions extends MeshOptions {
  /** The user who may write, at every agent. */
  readonly credentials: UsmCredentials;
  /** Communities and users that may only read. Unlike on a real router, a user needs no secrets. */
  readonly readers?: readonly Credentials[];
  /** Where every agent sends its notifications. */
  readonly notify?: AgentOptions['snmp']['notify'];
  readonly logOctets?: AgentOptions['logOctets'];
  /** What survives a reboot is kept in memory unless this is given. */
  storeFor?(address: Address): StateStore;
  warn?(line: string): void;
}

export interface RunningAgent extends Software {
  readonly agent: Agent;
}

/** A mesh with an agent on every node, which answers at its mesh address. */
export class AgentMesh extends Mesh<RunningAgent> {
  constructor(options: AgentMeshOptions) {
    const { storeFor = () => memoryStore() } = options;
    const stores = new Map(options.topology.nodes.map(({ address }) => [address, storeFor(address)]));
    super(options, (site) => bootAgent(site, stores.get(site.node.address) as StateStore, options));
  }

  agent(address: Address): Agent {
    return this.software(address).agent;
  }
}

function bootAgent(site: Site, store: StateStore, options: AgentMeshOptions): RunningAgent {
  const { seed, credentials, readers = [], notify, logOctets, warn } = options;
  const { address, name, location } = site.node;
  const socket = site.network.bind({ address, port: SNMP_PORT });
  const random = seededRandom(seed, `engine ${address}`);
  const users = readers.filter((reader) => 'user' in reader);
  const agent = new Agent({
    ...site.options,
    extensions: options.extensionsFor?.(address),
    store,
    logOctets,
    config: { ...site.config, name, location: location && formatLocation(location) },
    snmp: {
      sockets: { ipv4: socket, ipv6: socket },
      users: [
        { ...credentials, access: 'write' },
        ...users.map((user) => ({ ...user, access: 'read' as const, open: true })),
      ],
      communities: readers.flatMap((reader) => ('community' in reader ? reader.community : [])),
      notify,
      engineId: newEngineId(Uint8Array.from({ length: 8 }, () => randomBelow(random, 256))),
    },
    warn: (line) => warn?.(`${address}: ${line}`),
  });
  const stop = (): void => {
    agent.stop();
    void socket.close();
  };
  return { agent, router: agent.router, stop };
}

/** Six decimals are a tenth of a metre, and the most that a number prints without an exponent. */
function formatLocation({ latitude, longitude }: Location): string {
  return [latitude, longitude].map((degrees) => Number(degrees.toFixed(6))).join(', ');
}
