/** Ties an agent to a Linux machine: its interfaces, its sockets, its kernel and its disk. */
import { setTimeout as sleep } from 'node:timers/promises';
import { systemClock as clock } from '../../core/clock.ts';
import { formatEndpoint } from '../../core/datagram.ts';
import { InputError, messageOf } from '../../core/errors.ts';
import { Intake } from '../../core/intake.ts';
import { toHex } from '../../snmp/octets.ts';
import { Agent } from '../agent.ts';
import type { Extension } from '../extensions/extension.ts';
import { RouteExchange } from '../extensions/route-exchange/route-exchange.ts';
import { Security } from '../extensions/security/security.ts';
import { SourceSpecific } from '../extensions/source-specific/source-specific.ts';
import { createMetric } from '../metrics/index.ts';
import type { Router } from '../router.ts';
import { describeSecurity, loadSecurity, type SecurityConfig } from '../security-config.ts';
import type { DaemonConfig } from './config/config.ts';
import { duplicateDetection } from './duplicates.ts';
import { speedUpInLargeMesh } from './footprint.ts';
import { Job } from './job.ts';
import { type Device, readDevices, readLinkSpeed } from './kernel/devices.ts';
import { Kernel } from './kernel/kernel.ts';
import { KernelMonitor } from './kernel/monitor.ts';
import { lockRoutes, lockStateDir } from './lock.ts';
import type { Log } from './log.ts';
import { describeMachine, type Machine } from './machine.ts';
import { narrateChanges, narrateRouter, warnOfObstacles } from './narrate.ts';
import { checkPrivileges } from './privileges.ts';
import { type Binder, type Link, sourceOf } from './sockets/link.ts';
import { ManetSockets } from './sockets/manet.ts';
import { loadNativeBinder } from './sockets/native-binder.ts';
import { plainBinder } from './sockets/plain-binder.ts';
import { SnmpSockets } from './sockets/snmp.ts';
import { defaultStateDir, forgivingStore } from './store.ts';

/** After its goodbye the router still forwards for this long, while the mesh finds other paths. */
const LINGER_MS = 1000;

/** A stretch of each port's datagrams, a costly one at its end, and a garbage collection. */
const LATENESS_MS = 150;

export class Daemon {
  readonly #config: DaemonConfig;
  readonly #log: Log;
  readonly #security = new Security();
  /** Run last first. */
  readonly #cleanUps: (() => unknown)[] = [];
  #devices: readonly Device[] = [];
  #machine: Machine = { originators: [], interfaces: [], spareInterfaces: [] };
  #linkSpeeds = new Map<number, number | undefined>();

  constructor(config: DaemonConfig, log: Log) {
    this.#config = config;
    this.#log = log;
  }

  /** Throws an InputError for what an operator must mend. Call `stop` whether it throws or not. */
  async start(): Promise<void> {
    const [config, log] = [this.#config, this.#log];
    await this.setSecurity(config.security);
    checkPrivileges(config);
    await this.#readMachine().catch((error) => {
      throw new InputError(`the agent needs the ip command of iproute2 5.2 or later (${messageOf(error)})`);
    });
    const stateDir = config.stateDir ?? (await defaultStateDir());
    this.#cleanUps.push(await lockStateDir(stateDir, log));
    if (!config.watchOnly) this.#cleanUps.push(await lockRoutes(config.kernel));
    const kernel = new Kernel(config, stateDir, clock, log);
    await kernel.start();
    this.#cleanUps.push(() => kernel.restore());

    const snmp = new SnmpSockets(log, this.#intakeFor('SNMP'));
    const packets = this.#intakeFor('OLSRv2');
    const receive: Router['receive'] = (index, source, packet) =>
      packets.offer(source, packet.length, () => agent.router.receive(index, source, packet));
    const manet = new ManetSockets(await this.#chooseBinder(), receive, log);
    this.#cleanUps.push(() => Promise.all([snmp.close(), manet.update([])]));
    const agent = await this.#startAgent(stateDir, manet, snmp, await this.#gatewayExtensions(kernel));
    this.#cleanUps.push(() => this.#leave(agent, kernel));
    this.#follow(agent, kernel, manet, snmp);

    const { name, metric, watchOnly } = config;
    const listen = config.snmp.listen.map(formatEndpoint);
    log.write('info', 'security', describeSecurity(config.security));
    log.write('info', 'started', { name, stateDir, metric, watchOnly, snmp: listen, engineId: toHex(agent.engine.id) });
  }

  /** At any time. If it throws, the earlier keys stay. */
  async setSecurity(security: SecurityConfig): Promise<void> {
    this.#security.configure(await loadSecurity(security));
  }

  /** Says goodbye and restores the machine. A step that fails does not keep the others from running. */
  async stop(): Promise<void> {
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) {
      try {
        await cleanUp();
      } catch (error) {
        this.#log.write('error', 'a step of the shutdown failed', { cause: messageOf(error) });
      }
    }
  }

  #intakeFor(protocol: string): Intake {
    const message = `dropped a datagram: more ${protocol} arrives than can be read`;
    const intake = new Intake(clock, (source) => this.#log.write('warn', message, { source }));
    this.#cleanUps.push(() => intake.clear());
    return intake;
  }

  async #chooseBinder(): Promise<Binder> {
    try {
      return await loadNativeBinder();
    } catch (error) {
      const [cause] = messageOf(error).split('\n');
      this.#log.write('warn', 'without the koffi module, IPv4 interfaces are told apart by their subnets', { cause });
      return plainBinder;
    }
  }

  async #gatewayExtensions(kernel: Kernel): Promise<Extension[]> {
    const { sourceSpecific, routeExchange } = this.#config;
    return [
      ...(sourceSpecific && (await kernel.canRouteBySource()) ? [new SourceSpecific(sourceSpecific)] : []),
      ...(routeExchange ? [new RouteExchange(routeExchange)] : []),
    ];
  }

  async #startAgent(stateDir: string, manet: ManetSockets, snmp: SnmpSockets, gateways: Extension[]): Promise<Agent> {
    const [config, log] = [this.#config, this.#log];
    const { name, location, contact, attachedNetworks, parameters } = config;
    const notifySockets = await snmp.toward(config.snmp.notify.map(({ endpoint }) => endpoint));
    const metric = createMetric(config.metric, { clock, linkSpeedOf: ({ index }) => this.#linkSpeeds.get(index) });
    const agent = new Agent({
      clock,
      random: Math.random,
      latenessMs: LATENESS_MS,
      transmit: ({ family, index }, packet) => manet.send(family, index, packet),
      sourceOf: (iface) => sourceOf(iface, this.#devices),
      linkMetric: metric.linkMetric,
      extensions: [this.#security, ...gateways, ...duplicateDetection(config, log)],
      store: forgivingStore(stateDir, log),
      config: {
        name,
        location,
        contact,
        attachedNetworks,
        parameters,
        neverRelays: config.watchOnly,
        ...this.#machine,
      },
      snmp: { ...config.snmp, sockets: {}, notifySockets },
      warn: (detail) => log.write('warn', 'management', { detail }),
    });
    metric.attach(agent.router);
    this.#cleanUps.push(() => metric.stop());
    narrateChanges(agent.router.config, undefined, log);
    narrateRouter(agent.router, log);
    speedUpInLargeMesh(agent.router, () => RouteExchange.of(agent.router)?.counts.announced ?? 0);
    return agent;
  }

  /** From the kernel's announcements to the agent, and from the router's configuration to sockets and kernel. */
  #follow(agent: Agent, kernel: Kernel, manet: ManetSockets, snmp: SnmpSockets): void {
    const [config, log, { router }] = [this.#config, this.#log, agent];
    const adapt = (): void => {
      kernel.follow(router, this.#devices);
      manet.update(linksOf(router, this.#devices));
    };
    const scan = async (): Promise<void> => {
      if (await this.#readMachine()) agent.configure(this.#machine);
      else adapt();
      warnOfObstacles(config, router.config, this.#devices, log);
      for (const socket of await snmp.update(config.snmp.listen, this.#devices)) agent.engine.listen(socket);
    };
    const scanning = new Job(clock, scan, (error) => {
      log.remind('error', 'cannot read the interfaces; trying again', { cause: messageOf(error) });
    });
    const monitor = new KernelMonitor(clock, log);
    this.#cleanUps.push(
      router.configured.on(adapt),
      () => scanning.stop(),
      () => monitor.stop(),
    );
    monitor.devicesChanged.on(() => scanning.request());
    monitor.routeChanged.on((line, isDeleted) => kernel.notice(line, isDeleted));
    kernel.attach(router);
    monitor.start();
    adapt();
    scanning.request();
  }

  /** Whether anything has changed for the router. */
  async #readMachine(): Promise<boolean> {
    const { interfaces, linkSpeed } = this.#config;
    const before = JSON.stringify(this.#machine);
    const speedOf = (device: Device): number | undefined =>
      interfaces.find(({ name }) => name === device.name)?.linkSpeed ?? readLinkSpeed(device) ?? linkSpeed;
    this.#devices = await readDevices();
    this.#linkSpeeds = new Map(this.#devices.map((device) => [device.index, speedOf(device)]));
    this.#machine = describeMachine(this.#config, this.#devices, this.#machine.originators);
    return JSON.stringify(this.#machine) !== before;
  }

  async #leave(agent: Agent, kernel: Kernel): Promise<void> {
    await kernel.freeze();
    const hasLinks = Object.values(agent.router.stacks).some(({ nhdp }) => nhdp.links().length > 0);
    agent.router.sayGoodbye();
    agent.stop();
    if (hasLinks) await sleep(LINGER_MS);
  }
}

function linksOf(router: Router, devices: readonly Device[]): Link[] {
  const interfaces = Object.values(router.stacks).flatMap(({ nhdp }) => [...nhdp.interfaces.values()]);
  return interfaces.flatMap((iface) => {
    const { family, index } = iface;
    const device = devices.find((one) => one.index === index && one.isRunning);
    const source = sourceOf(iface, devices);
    return device && source ? { family, device, source } : [];
  });
}
