/** Agents on the lab's medium, each with a configuration of the test's choice, read and written through their trees. */
import { expect } from 'vitest';
import { Agent, type AgentConfig, type AgentOptions } from '../../agent/agent.ts';
import { memoryStore, type StateStore } from '../../agent/state.ts';
import { Address } from '../../core/address.ts';
import { after } from '../../core/clock.ts';
import { seededRandom } from '../../core/random.ts';
import { Mesh } from '../../lab/mesh.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import type { Column, MibObject, Oid } from '../../mibs/define.ts';
import { olsrv2NibNeighborSetNOrigIpAddr } from '../../mibs/olsrv2/index.ts';
import type { Principal } from '../../snmp/tree/view.ts';
import { fromSnmpValue, varbindOf } from '../../snmp/typed.ts';
import type { Varbind } from '../../snmp/value.ts';
import { at, meshOf } from '../support/meshes.ts';

export const CREDENTIALS = { user: 'nms', authPassphrase: 'a quiet roof', privPassphrase: 'a windy roof' };

export interface Overrides extends Partial<Pick<AgentOptions, 'store'>> {
  config?: Partial<AgentConfig>;
  snmp?: Partial<AgentOptions['snmp']>;
}

/** `overrides` is asked at each start of router n. */
export function startAgents(description: string, overrides: (n: number) => Overrides | undefined = () => undefined) {
  const clock = new VirtualClock();
  const stores = new Map<number, StateStore>();
  const warnings: string[] = [];
  const mesh = new Mesh({ topology: meshOf(description), clock, seed: 1, home: at(1) }, (site) => {
    const n = Number(site.node.id);
    const own = overrides(n);
    const store = stores.get(n) ?? memoryStore();
    stores.set(n, store);
    const socket = site.network.bind({ address: at(n), port: 161 });
    const agent = new Agent({
      ...site.options,
      store,
      warn: (message) => warnings.push(message),
      ...own,
      config: { ...site.config, name: `roof-${n}`, ...own?.config },
      snmp: { sockets: { ipv4: socket }, users: [{ ...CREDENTIALS, access: 'write' }], ...own?.snmp },
    });
    const stop = () => {
      agent.stop();
      void socket.close();
    };
    return { agent, router: agent.router, stop };
  });
  const agent = (n: number) => mesh.software(at(n)).agent;
  /** One outage, long enough for the tuples to go. */
  const breakLink = (a: number, b: number, downMs = 15_000, upMs = 10_000) => {
    mesh.setLink(at(a), at(b), 'down');
    clock.runFor(downMs);
    mesh.setLink(at(a), at(b), 'up');
    clock.runFor(upMs);
  };
  return { clock, mesh, warnings, agent, breakLink, on: (n: number) => manage(() => agent(n)) };
}

export const ip = Address.parse;

export function manet(index: number, name: string, ...addresses: string[]) {
  return { index, name, addresses: addresses.map(ip), manet: true };
}

/**
 * Agents with several interfaces and families, which the lab's medium does not have. Interfaces of one name hear each
 * other, unless that name is in `cut`. They are numbered from 1.
 */
export function wireAgents(configs: Omit<AgentConfig, 'name'>[], snmp: Partial<AgentOptions['snmp']> = {}) {
  const clock = new VirtualClock();
  const cut = new Set<string>();
  const agents: Agent[] = configs.map(
    (config, position) =>
      new Agent({
        clock,
        random: seededRandom(position),
        store: memoryStore(),
        config: { name: `roof-${position + 1}`, ...config },
        snmp: { sockets: {}, users: [{ ...CREDENTIALS, access: 'write' }], ...(position === 0 ? snmp : {}) },
        transmit({ name, addresses: [source] }, packet) {
          if (cut.has(name) || !source) return;
          for (const { router } of agents) {
            const iface = router.config.interfaces.find((one) => one.name === name);
            if (iface) after(clock, 1, () => router.receive(iface.index, source, packet));
          }
        },
      }),
  );
  const agent = (n: number) => agents[n - 1] as Agent;
  return { clock, cut, agent, on: (n: number) => manage(() => agent(n)) };
}

function manage(agent: () => Agent) {
  const principal = () => agent().engine.principalOf(CREDENTIALS.user) as Principal;
  const get = <T>(object: MibObject<T>, ...index: Oid) =>
    fromSnmpValue(object.syntax, agent().tree.get(object.oid.concat(index.length > 0 ? index : 0), principal()));
  const rows = <T>(column: Column<T>) =>
    agent()
      .tree.walk(column.oid, principal())
      .map(({ oid, value }) => ({
        index: oid.slice(column.oid.length),
        value: fromSnmpValue(column.syntax, value) as T,
      }));
  /** `noError`, or the error and its index. */
  const trySet = (...varbinds: Varbind[]) => {
    const { status, index } = agent().tree.set(varbinds, principal());
    return status === 'noError' ? status : `${status} ${index}`;
  };
  return {
    get,
    rows,
    trySet,
    set: (...varbinds: Varbind[]) => expect(trySet(...varbinds)).toBe('noError'),
    values: <T>(column: Column<T>) => rows(column).map(({ value }) => value),
    walk: (prefix: Oid) => agent().tree.walk(prefix, principal()),
    /** The nhdpDiscRouterIndex of router n, while it is a neighbor. */
    indexOf: (n: number) => rows(olsrv2NibNeighborSetNOrigIpAddr).find(({ value }) => value === at(n))?.index[0] ?? 0,
  };
}

/** A varbind for a scalar, or with an index for a column. */
export function is<T>(object: MibObject<T>, value: NoInfer<T>, ...index: Oid) {
  return varbindOf(object, index.length > 0 ? index : [0], value);
}
