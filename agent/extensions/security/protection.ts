/** What the three protections share: whether they refuse, what they have refused, and what counts as fresh. */
import type { Address } from '../../../core/address.ts';
import type { Clock } from '../../../core/clock.ts';
import { Signal } from '../../../core/signal.ts';
import { Drop, type DropReason } from '../../drops.ts';
import { HELLO } from '../../nhdp/tlvs.ts';

export const PROTECTIONS = ['sharedKey', 'routerAdmittance', 'linkAdmittance'] as const;
export type ProtectionName = (typeof PROTECTIONS)[number];

/** `tolerant` signs, and counts what `strict` would refuse, but lets it pass. */
export type Mode = 'off' | 'tolerant' | 'strict';

export function modeOf(isOn: boolean, acceptsUnsigned: boolean): Mode {
  return isOn ? (acceptsUnsigned ? 'tolerant' : 'strict') : 'off';
}

/** MAX_HELLO_TIMESTAMP_DIFF and MAX_TC_TIMESTAMP_DIFF (RFC 7183 §5). The second holds for other flooded messages too. */
export interface TimestampLimits {
  readonly helloMs: number;
  readonly tcMs: number;
}

export const DEFAULT_TIMESTAMP_LIMITS: TimestampLimits = { helloMs: 10_000, tcMs: 30_000 };

export interface Refusals {
  readonly reason: DropReason;
  refused: number;
  tolerated: number;
  lastMs: number;
  /** Where the latest came from, and what was wrong with it. */
  lastDetail: string;
}

export class Protection {
  mode: Mode = 'off';
  /** Undefined while timestamps are not checked. */
  timestamps: TimestampLimits | undefined;
  /** Messages or link signatures that passed. */
  verified = 0;
  readonly refusals = new Map<DropReason, Refusals>();
  readonly refused = new Signal<[refusals: Refusals]>();
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** POSIX time. */
  get timeS(): number {
    return Math.floor(this.#clock.wallTime() / 1000);
  }

  /** Counts a verdict, and returns the fault if it is to be acted on. */
  judge(fault: Drop | undefined, from: Address): Drop | undefined {
    if (!fault) {
      this.verified++;
      return undefined;
    }
    const { reason, detail } = fault;
    const refusals = this.refusals.get(reason) ?? { reason, refused: 0, tolerated: 0, lastMs: 0, lastDetail: '' };
    this.refusals.set(reason, refusals);
    refusals.lastMs = this.#clock.now();
    refusals.lastDetail = `from ${from}: ${detail}`;
    if (this.mode !== 'strict' && reason !== 'revoked') {
      refusals.tolerated++;
      return undefined;
    }
    refusals.refused++;
    this.refused.emit(refusals);
    return fault;
  }

  /** RFC 7183 §6.3 (1) and (3). */
  checkTimestamps(timestamps: readonly number[], messageType: number): Drop | undefined {
    if (!this.timestamps) return undefined;
    const [timeS, second] = timestamps;
    if (timeS === undefined || second !== undefined) return new Drop('no-timestamp', `${timestamps.length} timestamps`);
    return this.checkAge(timeS, messageType === HELLO ? this.timestamps.helloMs : this.timestamps.tcMs);
  }

  /** The RFC lets any time in the future pass, but such a message could be replayed until then. */
  checkAge(timeS: number, mostMs: number): Drop | undefined {
    const ageS = this.timeS - timeS;
    if (1000 * Math.abs(ageS) <= mostMs) return undefined;
    return new Drop(
      'stale-timestamp',
      `signed ${Math.abs(ageS)} s ${ageS > 0 ? 'before' : 'after'} this router's time`,
    );
  }
}
