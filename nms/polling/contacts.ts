import { Address } from '../../core/address.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import { SnmpError } from '../../snmp/client/error.ts';
import type { Sockets } from '../../snmp/client/requester.ts';
import type { SnmpTarget } from '../../snmp/client/types.ts';
import { UnusableAnswer } from '../collect/observation.ts';
import type { Context } from '../context.ts';
import type { Failure } from '../http/api.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { TimedTarget } from './timed-target.ts';

class OffLimits extends UnusableAnswer {}

/** The only way to a router: it hands out targets for the seeds and for addresses inside the mesh prefixes alone. */
export class Contacts {
  readonly #context: Context;
  readonly #client: SnmpClient;
  readonly #targets = new Map<number, TimedTarget>();

  constructor(context: Context, sockets: Sockets) {
    this.#context = context;
    this.#client = new SnmpClient({ clock: context.clock, sockets });
  }

  /** Throws an UnusableAnswer if none of the router's addresses may be contacted. */
  targetOf(router: RouterRecord): SnmpTarget {
    return this.pollTargetOf(router).plain;
  }

  /** The same, with a timeout that follows the path. */
  pollTargetOf(router: RouterRecord): TimedTarget {
    const target = this.#targets.get(router.id) ?? this.#connect(router.id, this.#candidates(router)[0]);
    if (!target) throw new OffLimits('Its address is outside meshPrefixes, so the NMS does not contact it.');
    return target;
  }

  /** After a failure: the next request goes to the router's next address, if it has several. */
  rotate(router: RouterRecord): void {
    const present = this.#targets.get(router.id)?.endpoint.address;
    const candidates = this.#candidates(router);
    const next = candidates[(candidates.indexOf(present as Address) + 1) % candidates.length];
    if (next !== present) this.#connect(router.id, next);
  }

  forget(id: number): void {
    this.#targets.delete(id);
  }

  /** Fails every request, now and later. */
  close(): void {
    this.#client.close();
  }

  #candidates(router: RouterRecord): Address[] {
    const { store, settings } = this.#context;
    const rank = (address: Address): number =>
      settings.seeds.includes(address) ? 0 : `${address}` === router.address ? 1 : 2;
    return store.routers
      .addressesOf(router.id)
      .map(Address.parse)
      .filter((address) => this.mayContact(address))
      .sort((a, b) => rank(a) - rank(b));
  }

  /** A wide prefix such as 0.0.0.0/0 does not let a router point the NMS at loopback, link-local or multicast. */
  mayContact(address: Address): boolean {
    const { seeds, meshPrefixes } = this.#context.settings;
    const admits = (prefix: Address): boolean => prefix.contains(address) && (address.isRoutable || !prefix.isRoutable);
    return seeds.includes(address) || meshPrefixes.some(admits);
  }

  #connect(id: number, address: Address | undefined): TimedTarget | undefined {
    const { store, clock, settings } = this.#context;
    const { snmp, snmpPort: port, snmpTimeoutMs: timeoutMs, snmpRetries: retries } = settings;
    const credentials = store.entries.credentialsOf(id) ?? snmp;
    const plain = address && this.#client.target({ endpoint: { address, port }, credentials, timeoutMs, retries });
    const target = plain && new TimedTarget(plain, clock, timeoutMs);
    if (target) this.#targets.set(id, target);
    else this.#targets.delete(id);
    return target;
  }
}

/** Why a request failed, as a sentence. Undefined if the fault is not the router's or the path's. */
export function explainFailure(error: unknown): string | undefined {
  if (error instanceof UnusableAnswer) return error.message;
  if (!(error instanceof SnmpError)) return undefined;
  switch (error.kind) {
    case 'timeout':
      return 'It does not answer SNMP.';
    case 'wrong-key':
      return 'It is alive, but rejects the SNMP passphrases or protocols.';
    case 'unknown-user':
      return 'It is alive, but does not know the SNMP user.';
    case 'error-status':
      return `It refuses the request with ${error.status}.`;
    case 'broken-agent':
    case 'too-many-rows':
      return `Its answer cannot be used: ${error.message}.`;
    case 'closed':
      return 'The NMS was shutting down.';
  }
}

/** For an error that `explainFailure` explains. */
export function failureOf(error: unknown): Failure {
  if (!(error instanceof SnmpError)) return error instanceof OffLimits ? 'off-limits' : 'unusable';
  if (error.kind === 'wrong-key' || error.kind === 'unknown-user') return error.kind;
  return error.kind === 'timeout' || error.kind === 'closed' ? 'silence' : 'unusable';
}
