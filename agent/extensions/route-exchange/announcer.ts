/**
 * One family's imported routes in this router's TCs. They stay out of the Local Attached Network Set: a router takes
 * what is in there for its own, and would refuse the messages of a mesh router whose address had come back from OSPF.
 */
import type { Address } from '../../../core/address.ts';
import { Alarm, type Clock } from '../../../core/clock.ts';
import type { Stack } from '../../inbox.ts';
import { octetTlv } from '../../nhdp/tlvs.ts';
import type { Advertisement, Tc } from '../../olsrv2/read-tc.ts';
import type { TcAdditions, TcExtension } from '../../olsrv2/tc-extension.ts';
import { GATEWAY, metricTlvs, readMetrics, representableMetric } from '../../olsrv2/tlvs.ts';
import type { Tlv } from '../../wire/message.ts';
import { statedMetrics } from '../stated-metrics.ts';
import { ForeignRoutes, IMPORTED, markedIn } from './foreign.ts';
import { capImports, type ImportRule, type Imports, MOST_IMPORTS } from './rules.ts';

/** An attached network without a metric is removed (RFC 7181 §16.3.3.4). */
const WITHDRAWAL: Tlv[] = [octetTlv(GATEWAY, 0)];

export class Announcer implements TcExtension {
  readonly foreign: ForeignRoutes;
  imported: Imports = new Map();
  /** The part of `imported` that TCs carry. */
  announced: Imports = new Map();
  overLimit = 0;
  /** Counts the changes of `imported` and `announced`. */
  version = 0;
  readonly #stack: Stack;
  readonly #clock: Clock;
  readonly #reconsidering: Alarm;
  /** A split TC is never complete, so leaving a network out does not withdraw it. With the time when that ends. */
  readonly #withdrawn = new Map<Address, number>();

  constructor(stack: Stack, clock: Clock) {
    this.foreign = new ForeignRoutes(stack.olsrv2);
    this.#stack = stack;
    this.#clock = clock;
    this.#reconsidering = new Alarm(clock, () => this.#reconsider());
  }

  setImports(wanted: Imports): void {
    this.imported = capImports(wanted, this.imported);
    this.version++;
    this.overLimit = wanted.size - this.imported.size;
    this.#reconsider();
  }

  /** What the mesh has of its own may have changed. */
  reconsiderSoon(): void {
    if (this.imported.size > 0) this.#reconsidering.noLaterThan(this.#clock.now());
  }

  stop(): void {
    this.#reconsidering.cancel();
  }

  extend({ addresses }: TcAdditions): void {
    if (this.announced.size + this.#withdrawn.size === 0) return;
    const { local } = this.#stack.olsrv2;
    const { linkMetricType } = local.parameters;
    const stated = statedMetrics(this.#stack);
    // These two cannot wait for the next `reconsider`: one such address makes the whole TC invalid.
    const isFree = (address: Address): boolean => !stated.has(address) && address !== local.originator;
    const added = new Map(addresses.map(({ address, tlvs }) => [address, readMetrics(tlvs, linkMetricType)]));
    const tlvsOf = ({ distance, metric }: ImportRule, given: number = representableMetric(metric)): Tlv[] => [
      octetTlv(GATEWAY, distance),
      ...metricTlvs({ neighborOut: given }, linkMetricType),
      IMPORTED,
    ];
    const usual = new Map([...new Set(this.announced.values())].map((rule) => [rule, tlvsOf(rule)]));
    for (const [address, rule] of this.announced) {
      const tlvs = added.has(address) ? tlvsOf(rule, added.get(address)?.neighborOut) : usual.get(rule);
      if (tlvs && isFree(address)) addresses.push({ address, tlvs });
    }
    for (const address of this.#withdrawn.keys()) {
      if (isFree(address) && !added.has(address)) addresses.push({ address, tlvs: WITHDRAWAL });
    }
  }

  /**
   * Two gateways that kept routes to each other would pass packets to and fro when the network goes from both. What the
   * mesh has of its own is let in, since it ends the announcement.
   */
  admit(tc: Tc): ((advertisement: Advertisement) => boolean) | undefined {
    const isRival = ({ kind, to }: Advertisement): boolean => kind === 'attached' && this.announced.has(to);
    if (!tc.advertisements.some(isRival)) return undefined;
    const marked = markedIn(tc);
    return (one) => !isRival(one) || !(marked.has(one.to) || one.to.prefixLength === 0);
  }

  receive(tc: Tc): boolean {
    // That brings on a calculation, which a new mark alone would not.
    if (this.foreign.receive(tc)) this.#stack.olsrv2.readvertise();
    return false;
  }

  #reconsider(): void {
    const { olsrv2 } = this.#stack;
    const nowMs = this.#clock.now();
    const [before, withdrawn] = [this.announced, this.#withdrawn];
    const after = new Map([...this.imported].filter(([destination]) => !this.#belongsToMesh(destination)));
    const isSame = before.size === after.size && [...after].every(([one, rule]) => before.get(one) === rule);
    const untilMs = nowMs + olsrv2.local.parameters.tHoldTimeMs;
    for (const destination of before.keys()) if (!after.has(destination)) withdrawn.set(destination, untilMs);
    const count = withdrawn.size;
    // The oldest come first.
    for (const [destination, timeMs] of withdrawn) {
      if (timeMs <= nowMs || after.has(destination) || withdrawn.size > MOST_IMPORTS) withdrawn.delete(destination);
    }
    this.#reconsidering.set(withdrawn.values().next().value ?? Infinity);
    if (isSame && withdrawn.size === count) return;
    this.announced = after;
    this.version++;
    olsrv2.topology.forgetRepeats();
    olsrv2.readvertise();
  }

  /** Such a route has most likely come back from OSPF. Of default routes, a mesh may well have several. */
  #belongsToMesh(destination: Address): boolean {
    const { local, routingSet } = this.#stack.olsrv2;
    if (local.fullyOwns(destination)) return true;
    if (destination.prefixLength === 0) return false;
    return routingSet.routes.has(destination) && !this.foreign.destinations.has(destination);
  }
}
