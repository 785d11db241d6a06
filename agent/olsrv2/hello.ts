/** OLSRv2's part in HELLO messages (RFC 7181 §15). */
import type { Address } from '../../core/address.ts';
import { WILL_NEVER } from '../../core/parameters.ts';
import { Drop } from '../drops.ts';
import type { HelloExtension, Nhdp } from '../nhdp/nhdp.ts';
import { type Hello, type HelloAddress, isListedSymmetric } from '../nhdp/read-hello.ts';
import { HEARD, LOCAL_IF, OTHER_IF, octetOf, octetTlv, SYMMETRIC, tlvsOfType } from '../nhdp/tlvs.ts';
import { EXPIRED, type LinkTuple, type ManetInterface } from '../nhdp/tuples.ts';
import type { HelloDraft, ListedAddress } from '../nhdp/write-hello.ts';
import type { Elements } from './elements.ts';
import type { LocalRouter } from './local-router.ts';
import {
  bitsOf,
  FLOODING,
  type Metrics,
  MPR,
  MPR_WILLING,
  metricTlvs,
  ROUTING,
  readMetrics,
  UNKNOWN_METRIC,
} from './tlvs.ts';

export interface HelloParts {
  readonly nhdp: Nhdp;
  readonly local: LocalRouter;
  readonly elements: Elements;
  /** L_in_metric, in a form that can be sent. */
  measure(link: LinkTuple): number;
  /** A HELLO is about to be written, so the MPRs must be up to date. */
  prepare(): void;
  /** A HELLO changed an element that OLSRv2 adds. */
  onChange(): void;
}

export class Olsrv2Hello implements HelloExtension {
  readonly #parts: HelloParts;
  #changed = false;

  constructor(parts: HelloParts) {
    this.#parts = parts;
  }

  owns(address: Address): boolean {
    return this.#parts.local.partiallyOwns(address);
  }

  /** §15.1. */
  extend(draft: HelloDraft, iface: ManetInterface): void {
    const { local, prepare } = this.#parts;
    const { originator, parameters } = local;
    if (!originator) return;
    // §7: an address at which the router accepts packets is one of its local addresses, in every HELLO.
    if (originator.isRoutable && !draft.local.some(({ address }) => address.contains(originator))) {
      draft.local.push({ address: originator, tlvs: [octetTlv(LOCAL_IF, OTHER_IF)] });
    }
    if (!local.runsOn(iface)) return;
    prepare();
    draft.originator = originator;
    draft.tlvs.push(octetTlv(MPR_WILLING, (parameters.willFlooding << 4) | parameters.willRouting));
    for (const entry of draft.listed) this.#annotate(entry);
  }

  #annotate({ link, neighbor, tlvs }: ListedAddress): void {
    const { elements, local } = this.#parts;
    const ofLink = link && link.status !== 'lost' ? elements.link(link) : undefined;
    const ofNeighbor = neighbor && elements.neighbor(neighbor);
    const isSymmetric = link?.status === 'symmetric';
    const metrics = {
      linkIn: ofLink?.inMetric,
      linkOut: isSymmetric ? ofLink?.outMetric : undefined,
      neighborIn: ofNeighbor?.inMetric,
      neighborOut: ofNeighbor?.outMetric,
    };
    tlvs.push(...metricTlvs(metrics, local.parameters.linkMetricType));
    const roles = (ofNeighbor?.floodingMpr ? FLOODING : 0) | (ofNeighbor?.routingMpr ? ROUTING : 0);
    if (isSymmetric && roles) tlvs.push(octetTlv(MPR, roles));
  }

  /** §15.3.1. NHDP has checked the originator and the local addresses, with the help of `owns`. */
  refuse(hello: Hello, iface: ManetInterface): Drop | undefined {
    if (!this.#parts.local.runsOn(iface)) return undefined;
    const { originator } = hello;
    if (tlvsOfType(hello.message.tlvs, MPR_WILLING).length > 1) return new Drop('repeated-tlv', 'MPR_WILLING');
    for (const entry of hello.addresses.values()) {
      const { address, linkStatus, otherNeighbor, tlvs } = entry;
      // olsrd2 puts an MPR TLV with no bit set on any address, as RFC 7188 §4.3.3 allows.
      if (linkStatus !== SYMMETRIC && bitsOf(tlvs, MPR)) {
        return new Drop('conflicting-tlvs', `${address} is an MPR but not symmetric`);
      }
      if ((linkStatus ?? otherNeighbor) === undefined) continue;
      if (originator && address.overlaps(originator)) return new Drop('bad-address', `${address} is its own neighbor`);
      if (!this.#metricsOf([entry])) return new Drop('conflicting-tlvs', `${address} has two metrics`);
    }
    const isUnambiguous = this.#metricsOf(entriesOf(hello, iface.addresses));
    return isUnambiguous ? undefined : new Drop('conflicting-tlvs', 'this interface has two metrics');
  }

  /** §15.3.2. */
  receive(hello: Hello, link: LinkTuple): void {
    const { local, elements, onChange } = this.#parts;
    if (!local.runsOn(link.iface)) return;
    const [willing] = tlvsOfType(hello.message.tlvs, MPR_WILLING);
    const speaksOlsrv2 = willing !== undefined && link.neighbor.originator !== undefined;
    this.#changed = false;
    this.#set(elements.link(link), 'inMetric', this.#parts.measure(link));
    if (speaksOlsrv2) {
      this.#readLink(hello, link);
      this.#readSelection(hello, link);
      this.#readTwoHops(hello, link);
    } else {
      this.#set(elements.link(link), 'outMetric', UNKNOWN_METRIC);
    }
    const speaksElsewhere = [...link.neighbor.links].some((other) => elements.isReachable(other));
    if (speaksOlsrv2 || !speaksElsewhere) {
      const octet = speaksOlsrv2 ? octetOf(willing) : WILL_NEVER;
      this.#set(elements.neighbor(link.neighbor), 'willFlooding', octet >> 4);
      this.#set(elements.neighbor(link.neighbor), 'willRouting', octet & 0xf);
    }
    if (this.#changed) onChange();
  }

  /** §15.3.2.1 and §17.2. */
  #readLink(hello: Hello, link: LinkTuple): void {
    const elements = this.#parts.elements.link(link);
    const mine = entriesOf(hello, link.iface.addresses).filter(
      ({ linkStatus }) => linkStatus === HEARD || linkStatus === SYMMETRIC,
    );
    if (mine.length > 0) {
      const reported = this.#metricsOf(mine)?.linkIn ?? UNKNOWN_METRIC;
      this.#set(elements, 'outMetric', reported === UNKNOWN_METRIC ? reported : (elements.pinnedOutMetric ?? reported));
    }
    if (elements.outMetric === UNKNOWN_METRIC) link.symTimeMs = EXPIRED;
  }

  /** §15.3.2.3. */
  #readSelection(hello: Hello, link: LinkTuple): void {
    const { nhdp, local, elements } = this.#parts;
    const addresses = [...nhdp.interfaces.values()]
      .filter((iface) => local.runsOn(iface))
      .flatMap((iface) => iface.addresses.filter((address) => iface === link.iface || !address.isLinkLocal));
    const mine = entriesOf(hello, addresses).filter(({ linkStatus }) => linkStatus === SYMMETRIC);
    if (mine.length === 0) return;
    const roles = mine.reduce((bits, { tlvs }) => bits | bitsOf(tlvs, MPR), 0);
    this.#set(elements.link(link), 'mprSelector', (roles & FLOODING) !== 0);
    this.#set(elements.neighbor(link.neighbor), 'mprSelector', (roles & ROUTING) !== 0);
  }

  #readTwoHops(hello: Hello, link: LinkTuple): void {
    for (const entry of hello.addresses.values()) {
      const tuple = link.twoHops.get(entry.address);
      const metrics = tuple && isListedSymmetric(entry) ? this.#metricsOf([entry]) : undefined;
      if (!tuple || !metrics) continue;
      this.#set(this.#parts.elements.twoHop(tuple), 'inMetric', metrics.neighborIn);
      this.#set(this.#parts.elements.twoHop(tuple), 'outMetric', metrics.neighborOut);
    }
  }

  #metricsOf(entries: readonly HelloAddress[]): Metrics | undefined {
    const tlvs = (entries.length === 1 && entries[0]?.tlvs) || entries.flatMap((entry) => entry.tlvs);
    return readMetrics(tlvs, this.#parts.local.parameters.linkMetricType);
  }

  #set<T, K extends keyof T>(elements: T, key: K, value: T[K]): void {
    this.#changed ||= elements[key] !== value;
    elements[key] = value;
  }
}

function entriesOf(hello: Hello, addresses: readonly Address[]): HelloAddress[] {
  return addresses.flatMap((address) => hello.addresses.get(address) ?? []);
}
