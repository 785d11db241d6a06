/**
 * Who uses how much of a log, and who has lost what. Room is made by the kind of event that takes the most, and within
 * it by the subject that takes the most. So whoever stays well within an equal share loses nothing.
 */
import type { Address } from '../../../core/address.ts';
import { type EventKind, type ReportEvent, type ReportRecord, subjectOf } from '../../../mibs/report/events.ts';
import { type Loss, mergeLosses } from '../../../mibs/report/page.ts';

/** For each kind. Subjects beyond it share one account, so that forged addresses cannot grow the ledger. */
const MAX_SUBJECTS = 256;

type Subject = Address | undefined;

/** The records of one kind about one subject. */
export interface Account {
  readonly subject: Subject;
  /** None of its records has a lower number. */
  first: number;
  count: number;
  octets: number;
}

export class Ledger {
  readonly kind: EventKind;
  made = 0;
  dropped = 0;
  octets = 0;
  readonly #accounts = new Map<Subject, Account>();
  /** Least recent first, each with the number of its newest record. */
  readonly #losses = new Map<Subject, { readonly loss: Loss; readonly last: number }>();

  constructor(kind: EventKind) {
    this.kind = kind;
  }

  /** With those that come close, because one repacking of a chunk can serve them all. */
  get heaviest(): Account[] {
    const accounts = [...this.#accounts.values()];
    const most = Math.max(...accounts.map(({ octets }) => octets));
    return accounts.filter(({ octets }) => octets >= 0.9 * most);
  }

  charge(number: number, event: ReportEvent, octets: number): void {
    const payer = payerOf(event);
    const subject = this.#accounts.size < MAX_SUBJECTS || this.#accounts.has(payer) ? payer : undefined;
    let account = this.#accounts.get(subject);
    if (!account) {
      account = { subject, first: number, count: 0, octets: 0 };
      this.#accounts.set(subject, account);
    }
    account.count++;
    account.octets += octets;
    this.octets += octets;
    this.made++;
  }

  accountOf({ number, event }: ReportRecord): Account | undefined {
    if (event.kind !== this.kind) return undefined;
    const own = this.#accounts.get(payerOf(event));
    return own && own.first <= number ? own : this.#accounts.get(undefined);
  }

  /** Notes that the oldest records of an account are gone. */
  writeOff(account: Account, records: readonly ReportRecord[]): void {
    const [oldest, newest] = [records[0], records.at(-1)];
    if (!oldest || !newest) return;
    const octets = Math.floor((account.octets * records.length) / account.count);
    account.octets -= octets;
    account.count -= records.length;
    this.octets -= octets;
    this.dropped += records.length;
    if (account.count === 0) this.#accounts.delete(account.subject);

    const { subject } = account;
    this.#noteLoss({ kind: this.kind, subject, fromMs: oldest.upTimeMs, toMs: newest.upTimeMs }, newest.number);
    for (const [stale, { loss, last }] of this.#losses) {
      if (this.#losses.size <= MAX_SUBJECTS) break;
      this.#losses.delete(stale);
      this.#noteLoss({ ...loss, subject: undefined }, last);
    }
  }

  /** The losses that include a record with a number above `after`. */
  lossesAfter(after: number): Loss[] {
    return [...this.#losses.values()].filter(({ last }) => last > after).map(({ loss }) => loss);
  }

  #noteLoss(loss: Loss, last: number): void {
    const earlier = this.#losses.get(loss.subject) ?? { loss, last };
    this.#losses.delete(loss.subject);
    this.#losses.set(loss.subject, { loss: mergeLosses(earlier.loss, loss), last: Math.max(earlier.last, last) });
  }
}

/** A neighbor that comes and goes takes its 2-hop neighbors along, so it pays for their records. */
function payerOf(event: ReportEvent): Subject {
  return event.kind === 'twoHop' ? event.via : subjectOf(event);
}
