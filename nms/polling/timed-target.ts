import type { Clock } from '../../core/clock.ts';
import { SnmpError } from '../../snmp/client/error.ts';
import type { BulkOptions, SetOptions, SnmpTarget, WalkOptions, WalkRow } from '../../snmp/client/types.ts';
import { walk } from '../../snmp/client/walk.ts';
import type { Oid } from '../../snmp/oid.ts';
import type { Varbind } from '../../snmp/value.ts';

/** The timeout stays within this factor of the configured one. */
const RANGE = 4;

/** A path may be slow and not dead, so every so many failures in a row, the next request gets all the time there is. */
const FAILURES_PER_LONG_WAIT = 4;

/** A target whose reads wait as long as its path needs, by the estimator of RFC 6298. */
export class TimedTarget implements SnmpTarget {
  readonly plain: SnmpTarget;
  readonly endpoint: SnmpTarget['endpoint'];
  readonly traffic: SnmpTarget['traffic'];
  readonly #clock: Clock;
  readonly #configuredMs: number;
  #timeoutMs: number;
  #smoothedMs: number | undefined;
  #variationMs = 0;
  #failures = 0;

  constructor(plain: SnmpTarget, clock: Clock, configuredMs: number) {
    this.plain = plain;
    this.endpoint = plain.endpoint;
    this.traffic = plain.traffic;
    this.#clock = clock;
    this.#configuredMs = configuredMs;
    this.#timeoutMs = configuredMs;
  }

  get engine(): SnmpTarget['engine'] {
    return this.plain.engine;
  }

  get(oids: readonly Oid[]): Promise<Varbind[]> {
    return this.#timed((timeoutMs) => this.plain.get(oids, { timeoutMs }));
  }

  getBulk(oids: readonly Oid[], options: BulkOptions): Promise<Varbind[]> {
    return this.#timed((timeoutMs) => this.plain.getBulk(oids, { ...options, timeoutMs }));
  }

  walk(columns: readonly Oid[], options: WalkOptions = {}): Promise<WalkRow[]> {
    return walk(this, columns, options);
  }

  set(varbinds: readonly Varbind[], options?: SetOptions): Promise<Varbind[]> {
    return this.plain.set(varbinds, options);
  }

  async #timed(request: (timeoutMs: number) => Promise<Varbind[]>): Promise<Varbind[]> {
    const [timeoutMs, sentMs] = [this.#timeoutMs, this.#clock.now()];
    try {
      const varbinds = await request(timeoutMs);
      this.#learn(this.#clock.now() - sentMs, timeoutMs);
      return varbinds;
    } catch (error) {
      if (error instanceof SnmpError && error.kind === 'timeout') {
        this.#timeoutMs = this.#configuredMs * (++this.#failures % FAILURES_PER_LONG_WAIT === 0 ? RANGE : 1);
      }
      throw error;
    }
  }

  #learn(tookMs: number, timeoutMs: number): void {
    this.#failures = 0;
    // §3: after a retransmission, nobody knows which datagram was answered.
    let nextMs = 2 * timeoutMs;
    if (tookMs < timeoutMs) {
      const smoothedMs = this.#smoothedMs;
      this.#variationMs =
        smoothedMs === undefined ? tookMs / 2 : 0.75 * this.#variationMs + 0.25 * Math.abs(smoothedMs - tookMs);
      this.#smoothedMs = 0.875 * (smoothedMs ?? tookMs) + 0.125 * tookMs;
      nextMs = this.#smoothedMs + Math.max(this.#smoothedMs / 2, 4 * this.#variationMs);
    }
    this.#timeoutMs = Math.ceil(Math.min(this.#configuredMs * RANGE, Math.max(this.#configuredMs / RANGE, nextMs)));
  }
}
