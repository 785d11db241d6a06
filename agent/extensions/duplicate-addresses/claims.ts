/**
 * Who has declared which address, in one family, and which addresses are in conflict.
 *
 * The paper takes any two identifiers on one address for a conflict. But so looks an address that has moved, or a router
 * that has been replaced. Here both must also go on declaring it after the other has begun.
 */
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import { Deadlines } from '../../../core/deadlines.ts';
import type { Declaration } from './declaration.ts';

/** Longer than a flood takes, so that a message that was still on its way proves nothing. */
export const OVERLAP_MS = 8000;

export const CAPS = { routers: 8192, claims: 32_768, routersPerAddress: 32, conflicts: 256 } as const;
/** Beyond the caps, so that a full table does not hide a claim on this router's own addresses. */
const RESERVE = { routers: 32, claims: 2048, conflicts: 64 } as const;

/** One run of one router. */
export interface Claimant {
  declaration: Declaration;
  readonly isLocal: boolean;
  readonly firstMs: number;
  /** When its latest declaration came. Infinity for this router. */
  lastMs: number;
  /** When it first declared each of its addresses. */
  sinceMs: ReadonlyMap<Address, number>;
}

export interface Conflict {
  readonly address: Address;
  readonly sinceMs: number;
  /** Two or more, in an order that is the same on every router. */
  readonly parties: readonly { readonly declaration: Declaration; readonly isLocal: boolean }[];
}

/** `conflict` is undefined for one that has ended, and `previous` for a new one. */
export type ConflictListener = (address: Address, conflict: Conflict | undefined, previous?: Conflict) => void;

export class Claims {
  readonly conflicts = new Map<Address, Conflict>();
  readonly #clock: Clock;
  readonly #onConflict: ConflictListener;
  readonly #claimants = new Map<string, Claimant>();
  readonly #byAddress = new Map<Address, Set<Claimant>>();
  /** By identifier. */
  readonly #latestRuns = new Map<string, Claimant>();
  readonly #deadlines: Deadlines<Claimant>;
  #local: Claimant | undefined;
  #claimCount = 0;

  constructor(clock: Clock, onConflict: ConflictListener) {
    this.#clock = clock;
    this.#onConflict = onConflict;
    this.#deadlines = new Deadlines(
      clock,
      ({ lastMs, declaration }) => lastMs + declaration.validityMs,
      (claimant) => this.#remove(claimant),
    );
  }

  /** Of other routers. */
  get count(): number {
    return this.#claimants.size - (this.#local ? 1 : 0);
  }

  find(declaration: Declaration): Claimant | undefined {
    return this.#claimants.get(keyOf(declaration));
  }

  /** Whether two routers may have it. That is known sooner than a conflict. */
  isDisputed(address: Address): boolean {
    return (this.#byAddress.get(address)?.size ?? 0) > 1 && this.#claimantsOf(address).length > 1;
  }

  setLocal(declaration: Declaration): void {
    this.#local ??= this.#add(declaration, true);
    this.#update(this.#local, declaration);
  }

  /** Undefined if there is no room. */
  put(declaration: Declaration): Claimant | undefined {
    const known = this.find(declaration);
    const isRival = declaration.addresses.some((address) => this.#local?.sinceMs.has(address));
    const claims = this.#claimCount + declaration.addresses.length - (known?.sinceMs.size ?? 0);
    if (claims > this.#claimCount && claims > CAPS.claims + (isRival ? RESERVE.claims : 0)) return undefined;
    if (!known && this.count >= CAPS.routers + (isRival ? RESERVE.routers : 0)) return undefined;

    const claimant = known ?? this.#add(declaration, false);
    claimant.lastMs = this.#clock.now();
    if (!known) {
      const former = this.#latestRuns.get(declaration.identifier);
      this.#latestRuns.set(declaration.identifier, claimant);
      for (const address of former?.sinceMs.keys() ?? []) this.#review(address);
    }
    this.#update(claimant, declaration);
    this.#deadlines.watch(claimant);
    return claimant;
  }

  clear(): void {
    this.#deadlines.clear();
    for (const map of [this.#claimants, this.#byAddress, this.#latestRuns]) map.clear();
    this.#local = undefined;
    this.#claimCount = 0;
    for (const address of [...this.conflicts.keys()]) this.#review(address);
  }

  #add(declaration: Declaration, isLocal: boolean): Claimant {
    const claimant = { declaration, isLocal, firstMs: this.#clock.now(), lastMs: Infinity, sinceMs: new Map() };
    this.#claimants.set(keyOf(declaration), claimant);
    return claimant;
  }

  #remove(claimant: Claimant): void {
    const { declaration } = claimant;
    this.#claimants.delete(keyOf(declaration));
    if (this.#latestRuns.get(declaration.identifier) === claimant) this.#latestRuns.delete(declaration.identifier);
    this.#update(claimant, { ...declaration, addresses: [] });
  }

  /** A declaration is complete, so what it leaves out is withdrawn. */
  #update(claimant: Claimant, declaration: Declaration): void {
    const before = claimant.sinceMs;
    const nowMs = this.#clock.now();
    claimant.declaration = declaration;
    claimant.sinceMs = new Map(declaration.addresses.map((address) => [address, before.get(address) ?? nowMs]));
    this.#claimCount += claimant.sinceMs.size - before.size;
    for (const address of new Set([...before.keys(), ...declaration.addresses])) {
      const claimants = this.#byAddress.get(address) ?? new Set();
      if (!claimant.sinceMs.has(address)) claimants.delete(claimant);
      else if (claimant.isLocal || claimants.size < CAPS.routersPerAddress) claimants.add(claimant);
      if (claimants.size > 0) this.#byAddress.set(address, claimants);
      else this.#byAddress.delete(address);
      if (claimants.size > 1 || this.conflicts.has(address)) this.#review(address);
    }
  }

  /** Without the runs that a restart has ended. */
  #claimantsOf(address: Address): Claimant[] {
    return [...(this.#byAddress.get(address) ?? [])].filter((claimant) => {
      const latest = this.#latestRuns.get(claimant.declaration.identifier) ?? claimant;
      return latest === claimant || claimant.lastMs >= latest.firstMs + OVERLAP_MS;
    });
  }

  #review(address: Address): void {
    const claimants = this.#claimantsOf(address);
    const sinceMs = (claimant: Claimant): number => claimant.sinceMs.get(address) ?? Infinity;
    const overlap = (a: Claimant, b: Claimant): boolean =>
      a !== b && Math.min(a.lastMs, b.lastMs) - Math.max(sinceMs(a), sinceMs(b)) >= OVERLAP_MS;
    const parties = claimants
      .filter((a) => claimants.some((b) => overlap(a, b)))
      .map(({ declaration, isLocal }) => ({ declaration, isLocal }))
      .sort((a, b) => (keyOf(a.declaration) < keyOf(b.declaration) ? -1 : 1));
    const previous = this.conflicts.get(address);
    if (describe(parties) === describe(previous?.parties ?? [])) return;
    const room = CAPS.conflicts + (parties.some(({ isLocal }) => isLocal) ? RESERVE.conflicts : 0);
    if (!previous && this.conflicts.size >= room) return;
    const conflict =
      parties.length > 0 ? { address, parties, sinceMs: previous?.sinceMs ?? this.#clock.now() } : undefined;
    if (conflict) this.conflicts.set(address, conflict);
    else this.conflicts.delete(address);
    this.#onConflict(address, conflict, previous);
  }
}

/** All that is shown of them. */
function describe(parties: Conflict['parties']): string {
  return JSON.stringify(parties.map(({ declaration: one }) => [keyOf(one), one.originator, one.name, one.neighbor]));
}

function keyOf({ identifier, run }: Declaration): string {
  return identifier + run;
}
