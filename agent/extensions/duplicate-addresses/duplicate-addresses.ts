/** Duplicate address detection, after Adjih et al., INRIA RR-5747. It finds conflicts, and leaves them to a person. */
import { createHash } from 'node:crypto';
import type { Address } from '../../../core/address.ts';
import { randomBelow } from '../../../core/random.ts';
import { Signal } from '../../../core/signal.ts';
import type { Extension, ExtensionHost } from '../extension.ts';
import type { Conflict, ConflictListener } from './claims.ts';
import { IDENTIFIER_OCTETS, MAD, RUN_OCTETS, shortName } from './declaration.ts';
import { Detector } from './detector.ts';

export const DEFAULT_INTERVAL_MS = 30_000;

export interface DuplicateSettings {
  /** Any text that this machine keeps across restarts, and that a copy of its disk would not have. */
  readonly hardware: string;
  readonly name: string;
  readonly intervalMs?: number;
}

export class DuplicateAddresses implements Extension {
  /** In hex. */
  readonly identifier: string;
  readonly intervalMs: number;
  readonly changed = new Signal<Parameters<ConflictListener>>();
  readonly #name: string;
  #detectors: readonly Detector[] = [];

  constructor({ hardware, name, intervalMs = DEFAULT_INTERVAL_MS }: DuplicateSettings) {
    this.identifier = createHash('sha256').update(hardware).digest().toString('hex', 0, IDENTIFIER_OCTETS);
    this.intervalMs = intervalMs;
    this.#name = shortName(name);
  }

  /** Anywhere in the mesh, and in both families. */
  get conflicts(): Conflict[] {
    return this.#detectors.flatMap(({ claims }) => [...claims.conflicts.values()]);
  }

  /** The declarations that it holds: one for each other router and family. */
  get declarationCount(): number {
    return this.#detectors.reduce((sum, { claims }) => sum + claims.count, 0);
  }

  /** Whether this router or a neighbor has the address. */
  isNear(address: Address): boolean {
    return this.#detectors.some((detector) => detector.isNear(address));
  }

  start(host: ExtensionHost): void {
    const run = Buffer.from(Array.from({ length: RUN_OCTETS }, () => randomBelow(host.random, 256))).toString('hex');
    const self = { identifier: this.identifier, run, name: this.#name, intervalMs: this.intervalMs };
    const tell: ConflictListener = (...change) => this.changed.emit(...change);
    const detectors = { ipv4: new Detector(host, 'ipv4', self, tell), ipv6: new Detector(host, 'ipv6', self, tell) };
    this.#detectors = Object.values(detectors);
    host.router.messageTypes.set(MAD, (frame, delivery) => detectors[delivery.iface.family].receive(frame, delivery));
    host.router.configured.on(() => {
      for (const detector of this.#detectors) detector.adapt();
    });
  }

  stop(): void {
    for (const detector of this.#detectors) detector.stop();
  }
}
