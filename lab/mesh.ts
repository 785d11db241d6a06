/** A topology brought to life: the real router code at every node, on the medium, with a log of what really happened. */
import type { Extension } from '../agent/extensions/extension.ts';
import { SourceSpecific } from '../agent/extensions/source-specific/source-specific.ts';
import type { Router, RouterConfig, RouterOptions } from '../agent/router.ts';
import type { Address } from '../core/address.ts';
import type { Clock } from '../core/clock.ts';
import type { DatagramSocket } from '../core/datagram.ts';
import { InputError } from '../core/errors.ts';
import { seededRandom } from '../core/random.ts';
import { Signal } from '../core/signal.ts';
import { Log } from './log.ts';
import { type LinkState, Medium } from './medium.ts';
import { Network } from './network.ts';
import { homeOf } from './topology/graph.ts';
import { metricOfLoss } from './topology/loss.ts';
import type { Topology, TopologyNode } from './topology/topology.ts';

/** What runs on a node between a start and a stop: a bare router, or an agent. */
export interface Software {
  readonly router: Router;
  /** Like a power cut, it tells nobody. */
  stop(): void;
}

/** All that a node gives its software. */
export interface Site {
  readonly node: TopologyNode;
  readonly options: RouterOptions;
  readonly config: RouterConfig;
  readonly network: Network;
}

export interface MeshOptions {
  readonly topology: Topology;
  readonly clock: Clock;
  readonly seed: number;
  /** No link loses a packet. */
  readonly calm?: boolean;
  /** The best-connected router of the largest component unless given. */
  readonly home?: Address;
  /** Asked at each start of a router. */
  extensionsFor?(address: Address): readonly Extension[];
}

export const RADIO = { index: 1, name: 'wlan0' } as const;

export class Mesh<Running extends Software = Software> {
  readonly topology: Topology;
  readonly clock: Clock;
  /** Where datagrams from the real machine enter. */
  readonly home: Address;
  readonly medium: Medium;
  readonly network: Network;
  readonly log: Log;
  readonly linkSet = new Signal<[a: Address, b: Address]>();
  readonly #boot: (site: Site) => Running;
  readonly #sites = new Map<Address, Site>();
  /** From each clone's radio to its address. */
  readonly #clones: ReadonlyMap<Address, Address>;
  readonly #running = new Map<Address, Running>();

  /** Starts every router. `boot` is called with the same Site at each start of a node. */
  constructor({ topology, clock, seed, calm, home }: MeshOptions, boot: (site: Site) => Running) {
    const links = calm ? topology.links.map((link) => ({ ...link, lossAToB: 0, lossBToA: 0 })) : topology.links;
    this.topology = { ...topology, links };
    this.clock = clock;
    this.#clones = new Map(topology.nodes.flatMap(({ address, cloneOf }) => (cloneOf ? [[address, cloneOf]] : [])));
    this.home = home ?? homeOf(topology).address;
    this.medium = new Medium(this.topology, clock, seed);
    this.network = new Network(this.medium, clock, this.home, {
      isRunning: (router) => this.isRunning(router),
      addressOf: (router) => this.#addressOf(router),
      nextHop: (radio, destination, source) => {
        const router = this.router(radio);
        const bySource = SourceSpecific.of(router);
        const route = bySource ? bySource.routeFor(destination, source) : router.routeTo(destination);
        return route && this.#radioOf(route.nextHop, radio);
      },
    });
    this.log = new Log(clock);
    this.#boot = boot;
    for (const node of topology.nodes) this.#sites.set(node.address, this.#siteFor(node, seed));
    for (const address of this.addresses) this.start(address);
  }

  get addresses(): Address[] {
    return [...this.#sites.keys()];
  }

  isRunning(address: Address): boolean {
    return this.#running.has(address);
  }

  /** A reboot replaces it. */
  software(address: Address): Running {
    const software = this.#running.get(this.#site(address).node.address);
    if (!software) throw new InputError(`the lab's router ${address} is stopped`);
    return software;
  }

  router(address: Address): Router {
    return this.software(address).router;
  }

  /** A UDP socket on a router. */
  bind(address: Address, port: number): DatagramSocket {
    return this.network.bind({ address: this.#site(address).node.address, port });
  }

  /** A broken link is silent: its ends find out as they would on a roof. */
  setLink(a: Address, b: Address, state: LinkState): void {
    if (this.medium.channel(a, b).state !== state) this.log.add({ kind: 'link', a, b, state });
    this.medium.setLink(a, b, state);
    this.linkSet.emit(a, b);
  }

  start(address: Address): void {
    if (this.isRunning(address)) return;
    const software = this.#boot(this.#site(address));
    const { router } = software;
    this.#running.set(address, software);
    this.medium.listen(address, (octets, source) => router.receive(RADIO.index, this.#addressOf(source), octets));
    this.log.add({ kind: 'router', router: address, state: 'started' });
    router.nhdpEvents.neighbor.on(({ state }, _change, previous, _cause, link) => {
      if (state === previous || !this.isRunning(address)) return;
      this.log.add({ kind: 'neighbor', router: address, neighbor: link.source, previous, state });
    });
  }

  stop(address: Address): void {
    const software = this.#running.get(this.#site(address).node.address);
    if (!software) return;
    this.#running.delete(address);
    this.medium.listen(address, undefined);
    software.stop();
    this.log.add({ kind: 'router', router: address, state: 'stopped' });
  }

  reboot(address: Address): void {
    this.stop(address);
    this.start(address);
  }

  close(): void {
    for (const address of this.addresses) this.stop(address);
  }

  #site(address: Address): Site {
    const site = this.#sites.get(address);
    if (!site) throw new InputError(`the lab has no router ${address}`);
    return site;
  }

  #addressOf(radio: Address): Address {
    return this.#clones.get(radio) ?? radio;
  }

  /** The radio within reach of `near` that has the address. Of several it is one that runs, the original first. */
  #radioOf(address: Address, near: Address): Address {
    if (this.#clones.size === 0) return address;
    const radios = [address, ...this.#clones.keys()].filter(
      (radio) => this.#addressOf(radio) === address && this.medium.hasLink(radio, near),
    );
    return radios.find((radio) => this.isRunning(radio)) ?? radios[0] ?? address;
  }

  #siteFor(node: TopologyNode, seed: number): Site {
    const { address } = node;
    const options: RouterOptions = {
      clock: this.clock,
      random: seededRandom(seed, `router ${address}`),
      transmit: (_iface, packet) => {
        if (this.isRunning(address)) this.medium.broadcast(address, packet);
      },
      linkMetric: ({ source }) => metricOfLoss(this.medium.channel(this.#radioOf(source, address), address).loss),
    };
    const interfaces = [{ ...RADIO, addresses: [this.#addressOf(address)], manet: true }];
    const attachedNetworks = (node.attachedNetworks ?? []).map((network) => ({ network, distance: 1, metric: 1 }));
    const config = { originators: [this.#addressOf(address)], interfaces, attachedNetworks, parameters: {} };
    return { node, options, config, network: this.network };
  }
}
