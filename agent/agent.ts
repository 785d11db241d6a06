/** A router with its SNMP agent. Like the router it does no I/O of its own: sockets and the state store are handed in. */
import { type DatagramSocket, formatEndpoint } from '../core/datagram.ts';
import { messageOf } from '../core/errors.ts';
import { coldStart } from '../mibs/snmpv2.ts';
import type { Sockets } from '../snmp/client/requester.ts';
import type { EngineUser } from '../snmp/engine/accounts.ts';
import { type EngineOptions, SnmpEngine } from '../snmp/engine/engine.ts';
import { bindEngineObjects } from '../snmp/engine/objects.ts';
import { serveTree } from '../snmp/engine/responder.ts';
import { Notifier, type NotifyTarget } from '../snmp/notify/notifier.ts';
import { MibTree } from '../snmp/tree/tree.ts';
import { View } from '../snmp/tree/view.ts';
import { Configuration } from './management/configuration/configuration.ts';
import { drafting } from './management/configuration/draft.ts';
import type { BaseConfig } from './management/configuration/overlay.ts';
import type { Recorder } from './management/report/recorder.ts';
import { recordRouter } from './management/report/router-events.ts';
import { serveReportMib } from './management/report/serve.ts';
import { serveRouter } from './management/serve.ts';
import { UpTime } from './management/up-time.ts';
import { Router, type RouterOptions } from './router.ts';
import type { StateStore } from './state.ts';
import { nextBoot } from './state-boot.ts';

/** What the file and the machine say. What managers SET lies over it. */
export type AgentConfig = Partial<BaseConfig> & Pick<BaseConfig, 'name' | 'originators' | 'interfaces'>;

export interface AgentUser extends EngineUser {
  readonly access: 'read' | 'write';
  /** For `write` access: what the user may read, unless given. */
  readonly writeView?: View;
}

export interface SnmpOptions {
  /** The agent answers on these. Their owner closes them. */
  readonly sockets: Sockets;
  readonly users: readonly AgentUser[];
  /** For SNMPv2c, which only reads. */
  readonly communities?: readonly string[];
  readonly notify?: readonly NotifyTarget[];
  /** Where notifications leave: `sockets` unless given. */
  readonly notifySockets?: Sockets;
  /** Unless it is given, one is drawn at the first start and kept in the store. */
  readonly engineId?: Uint8Array;
}

export interface AgentOptions extends Omit<RouterOptions, 'sequenceNumbers'> {
  readonly config: AgentConfig;
  readonly store: StateStore;
  readonly snmp: SnmpOptions;
  /** The capacity of the router's own log in REPORT-MIB. */
  readonly logOctets?: number;
}

const UNLESS_GIVEN = { location: '', contact: '', attachedNetworks: [], parameters: {}, spareInterfaces: [] };

export class Agent {
  /** To hand packets to, and to read. Its configuration belongs to the agent. */
  readonly router: Router;
  readonly engine: SnmpEngine;
  readonly tree = new MibTree({ persist: () => this.#saveSettings() });
  readonly #store: StateStore;
  readonly #warn: (message: string) => void;
  readonly #configuration: Configuration;
  readonly #notifier: Notifier;
  readonly #recorder: Recorder;
  readonly #sockets: DatagramSocket[] = [];

  /** It runs at once. Throws an InputError for a bad option, or for a store that cannot be read or written. */
  constructor(options: AgentOptions) {
    const { clock, random, store, snmp, logOctets, warn = () => {} } = options;
    const { tree } = this;
    const saved = store.load('settings');
    const boot = nextBoot({ store, random, engineId: snmp.engineId, warn });
    const upTime = new UpTime(clock);
    const router = new Router({ ...options, sequenceNumbers: boot.sequenceNumbers });
    const engine = new SnmpEngine({ ...boot, clock, ...accountsOf(snmp) });
    const base = withGiven({ ...options.config, ...UNLESS_GIVEN }, options.config);
    const configuration = new Configuration({ router, clock, base, saved, warn, onUnsaved: () => this.#trySaving() });
    boot.save();
    this.engine = engine;
    for (const socket of Object.values(snmp.sockets)) if (socket) this.listen(socket);
    const notifier = new Notifier({
      engine,
      sockets: snmp.notifySockets ?? snmp.sockets,
      targets: snmp.notify ?? [],
      upTimeTicks: () => upTime.ticks,
    });
    this.router = router;
    this.#store = store;
    this.#warn = warn;
    this.#configuration = configuration;
    this.#notifier = notifier;

    engine.authenTrapsEnabled = saved?.authenTrapsEnabled ?? false;
    bindEngineObjects(tree, engine);
    serveRouter({ tree, router, clock, upTime, configuration, ...drafting(configuration) }, notifier);
    this.#recorder = serveReportMib({
      ...{ tree, clock, random, warn, logOctets },
      startedAtMs: upTime.startedAtMs,
      boots: engine.boots,
      principalOf: (user) => engine.principalOf(user),
      saved: saved?.reports,
    });
    recordRouter(router, this.#recorder);
    serveTree(engine, tree);
    for (const { faults } of [tree, engine]) faults.on((error) => warn(`an SNMP request failed: ${messageOf(error)}`));
    notifier.losses.on((to, cause) => warn(`a notification to ${formatEndpoint(to)} was lost: ${cause}`));

    notifier.notify(coldStart.oid);
    configuration.start();
  }

  /** Replaces the parts of the base configuration that are given. If it throws, nothing has changed. */
  configure(changes: Partial<AgentConfig>): void {
    this.#configuration.setBase(withGiven(this.#configuration.base, changes));
  }

  /** Answers SNMP on one more socket, until its owner closes it. */
  listen(socket: DatagramSocket): void {
    this.#sockets.push(socket);
    this.engine.listen(socket);
  }

  /** Falls silent, with no timer left. For the neighbors' sake, `router.sayGoodbye` may come first. */
  stop(): void {
    for (const socket of this.#sockets.splice(0)) socket.onDatagram(() => {});
    this.#notifier.close();
    this.#configuration.stop();
    this.router.stop();
    this.#recorder.stop();
  }

  #saveSettings(): void {
    const { authenTrapsEnabled } = this.engine;
    this.#store.save('settings', {
      ...this.#configuration.saved,
      authenTrapsEnabled,
      reports: this.#recorder.savedRows,
    });
  }

  #trySaving(): void {
    try {
      this.#saveSettings();
    } catch (error) {
      this.#warn(messageOf(error));
    }
  }
}

function accountsOf({ users, communities = [] }: SnmpOptions): Pick<EngineOptions, 'users' | 'communities'> {
  return {
    users: users.map((user) => ({
      ...user,
      writeView: user.access === 'write' ? (user.writeView ?? user.readView ?? View.ALL) : View.NONE,
    })),
    communities: communities.map((community) => ({ community })),
  };
}

/** A part that is undefined counts as left out. */
function withGiven(base: BaseConfig, changes: Partial<BaseConfig>): BaseConfig {
  return { ...base, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) };
}
