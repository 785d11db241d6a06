/** The checks of RFC 3414 §3.2 on a request or a notification, the cheapest first. */
import type { Clock } from '../../core/clock.ts';
import type { V3Message } from '../codec/message.ts';
import type { ScopedPdu } from '../codec/pdu.ts';
import { sameOctets, toHex } from '../octets.ts';
import { Recent } from '../recent.ts';
import { EngineTime } from '../usm/engine-time.ts';
import { UsmUser } from '../usm/user.ts';
import type { Account, Accounts } from './accounts.ts';
import type { CounterName } from './counters.ts';
import { isEngineId } from './identity.ts';

export interface Admitted {
  readonly account: Account;
  readonly scoped: ScopedPdu;
  /** Whether the sender is the authoritative engine, as it is for a trap. */
  readonly isForeign: boolean;
}

const MOST_FOREIGN_ENGINES = 50_000;

export class Security {
  /** Whether messages under other engines' ids are heard. */
  hearsTraps = false;
  readonly #engineId: Uint8Array;
  readonly #time: EngineTime;
  readonly #accounts: Accounts;
  readonly #clock: Clock;
  /** Only an authentic message adds to it. By user too, so that one user cannot spoil another's notion of time. */
  readonly #foreignTimes: Recent<EngineTime>;

  constructor(engineId: Uint8Array, time: EngineTime, accounts: Accounts, clock: Clock) {
    this.#engineId = engineId;
    this.#time = time;
    this.#accounts = accounts;
    this.#clock = clock;
    this.#foreignTimes = new Recent(clock, MOST_FOREIGN_ENGINES);
  }

  /** A refusal is the name of its counter. A message that claims no authentication is admitted as just that. */
  admit(message: V3Message): Admitted | CounterName {
    const isForeign = !sameOctets(message.engineId, this.#engineId);
    const mayBeTrap = this.hearsTraps && !message.reportable && isEngineId(message.engineId);
    if (isForeign && !mayBeTrap) return 'usmStatsUnknownEngineIDs'; // (3)
    const account = this.#accounts.user(message.userName);
    if (!account) return 'usmStatsUnknownUserNames'; // (4)
    if (!account.keys.supports(message.level)) return 'usmStatsUnsupportedSecLevels'; // (5)
    const keys = isForeign ? new UsmUser(account.credentials, message.engineId) : account.keys;
    if (message.level !== 'noAuthNoPriv') {
      if (!keys.isAuthentic(message)) return 'usmStatsWrongDigests'; // (6)
      const isTimely = isForeign ? this.#follow(message, account) : this.#time.isInWindow(message);
      if (!isTimely) return 'usmStatsNotInTimeWindows'; // (7)
    }
    const scoped = keys.open(message);
    if (scoped) return { account, scoped, isForeign };
    // (8) CFB cannot fail, so a wrong privacy key shows only as nonsense. Its owner is told, instead of timing out.
    return message.level === 'authPriv' ? 'usmStatsDecryptionErrors' : 'snmpInASNParseErrs';
  }

  #follow(message: V3Message, { principal }: Account): boolean {
    const key = `${toHex(message.engineId)}/${principal.name}`;
    const time = this.#foreignTimes.get(key) ?? new EngineTime(this.#clock, message);
    this.#foreignTimes.set(key, time);
    return time.follow(message);
  }
}
