/**
 * Keeps a flood at one port from taking the process. Datagrams get half of the time at most, in short stretches, so
 * timers and other ports keep their pace. While some wait, the sender that has cost the least goes first, and the one
 * that sends too much loses its own. It is start-time fair queueing, with time spent in place of octets sent.
 */
import type { Address } from './address.ts';
import { Alarm, type Clock } from './clock.ts';
import type { DatagramSocket } from './datagram.ts';

export const INTAKE = {
  /** The longest stretch of work, but for the datagram that ends it. */
  stretchMs: 10,
  /** Senders with an account of their own. The others share one, so forged addresses push out nobody. */
  senders: 128,
  /** Accounts are opened while nothing waits: so many at once, and then one a second. So a flood gets few of them. */
  openedAtOnce: 8,
  /** A sender that is silent for this long gives up its account. */
  silenceMs: 15 * 60_000,
  waitingOctets: 2 ** 20,
  /** What each account may have waiting when all other room is taken. */
  reservedOctets: 16_384,
  /**
   * A stranger that is heard causes more work later, which no account is charged for. So once the shared account
   * overflows or the process has no time left, it gets only a trickle, for as long as `floodPerSecond` keep coming.
   */
  tricklePerSecond: 5,
  floodPerSecond: 100,
} as const;

/** What it takes to keep a datagram, however short. */
const OVERHEAD_OCTETS = 256;
/** A datagram is not to blame for a garbage collection, or for a process that was suspended in its middle. */
const LONGEST_CHARGE_MS = 40;
const TALLY_MS = 250;
const LEAST_IDLE_SHARE = 0.2;
const SWEEP_INTERVAL_MS = 60_000;

interface Account {
  readonly waiting: { readonly octets: number; readonly work: () => void }[];
  octets: number;
  spentMs: number;
  heardMs: number;
}

const newAccount = (): Account => ({ waiting: [], octets: 0, spentMs: 0, heardMs: 0 });

export class Intake {
  readonly #clock: Clock;
  readonly #onDrop: (sender: Address) => void;
  readonly #alarm: Alarm;
  readonly #accounts = new Map<Address, Account>();
  readonly #shared = newAccount();
  readonly #busy = new Set<Account>();
  #octets = 0;
  /** What the account that was served last had spent. One that has been idle starts just ahead of it. */
  #levelMs = 0;
  /** When the work so far will have been matched by as much rest. */
  #restedMs = -Infinity;
  #sweptMs = -Infinity;
  #nextOpeningMs = -Infinity;
  /** What has lately come for the shared account. */
  #tally = { fromMs: -Infinity, idleFromMs: 0, arrivals: 0 };
  #isFlooded = false;
  #nextTrickleMs = -Infinity;

  constructor(clock: Clock, onDrop: (sender: Address) => void) {
    this.#clock = clock;
    this.#onDrop = onDrop;
    this.#alarm = new Alarm(clock, () => this.#drain());
  }

  /** Runs `work` at once, or in its turn, or never. One sender's datagrams keep their order. */
  offer(sender: Address, length: number, work: () => void): void {
    const account = this.#accountOf(sender);
    const octets = length + OVERHEAD_OCTETS;
    const isFull = this.#octets + octets > INTAKE.waitingOctets && account.octets + octets > INTAKE.reservedOctets;
    if (account === this.#shared ? !this.#admitsStranger(isFull) : isFull) {
      this.#onDrop(sender);
      return;
    }
    account.spentMs = Math.max(account.spentMs, this.#levelMs - INTAKE.stretchMs);
    account.waiting.push({ octets, work });
    account.octets += octets;
    this.#octets += octets;
    this.#busy.add(account);
    if (this.#alarm.dueMs === Infinity) this.#drain();
  }

  /** The same socket, with what it receives passing through here. */
  guard(socket: DatagramSocket): DatagramSocket {
    return {
      send: (datagram, to) => socket.send(datagram, to),
      onDatagram: (receiver) =>
        socket.onDatagram((datagram, from) =>
          this.offer(from.address, datagram.length, () => receiver(datagram, from)),
        ),
      close: () => socket.close(),
    };
  }

  /** Drops what waits, and leaves no timer. */
  clear(): void {
    this.#alarm.cancel();
    for (const account of this.#busy) this.#discard(account);
  }

  #discard(account: Account): void {
    this.#octets -= account.octets;
    this.#busy.delete(account);
    Object.assign(account, { waiting: [], octets: 0 });
  }

  #admitsStranger(isFull: boolean): boolean {
    const [nowMs, idleMs] = [this.#clock.now(), this.#clock.idleMs?.()];
    const { fromMs, idleFromMs, arrivals } = this.#tally;
    let isFlooded = this.#isFlooded || isFull;
    if (nowMs - fromMs >= TALLY_MS) {
      const isSaturated = idleMs !== undefined && idleMs - idleFromMs < LEAST_IDLE_SHARE * (nowMs - fromMs);
      isFlooded = (isFlooded || isSaturated) && (1000 * arrivals) / (nowMs - fromMs) >= INTAKE.floodPerSecond;
      this.#tally = { fromMs: nowMs, idleFromMs: idleMs ?? 0, arrivals: 0 };
    }
    this.#tally.arrivals++;
    if (isFlooded && !this.#isFlooded) this.#discard(this.#shared);
    this.#isFlooded = isFlooded;
    if (isFull || (isFlooded && nowMs < this.#nextTrickleMs)) return false;
    this.#nextTrickleMs = nowMs + 1000 / INTAKE.tricklePerSecond;
    return true;
  }

  #drain(): void {
    while (this.#busy.size > 0) {
      const startMs = this.#clock.now();
      if (this.#restedMs > startMs + INTAKE.stretchMs) {
        this.#alarm.set(this.#restedMs - INTAKE.stretchMs);
        return;
      }
      const account = this.#cheapest();
      const { octets, work } = account.waiting.shift() as Account['waiting'][number];
      account.octets -= octets;
      this.#octets -= octets;
      if (account.waiting.length === 0) this.#busy.delete(account);
      this.#levelMs = Math.max(this.#levelMs, account.spentMs);
      work();
      const tookMs = this.#clock.now() - startMs;
      account.spentMs += Math.min(tookMs, LONGEST_CHARGE_MS);
      this.#restedMs = Math.max(this.#restedMs, startMs) + tookMs + Math.min(tookMs, LONGEST_CHARGE_MS);
    }
  }

  #cheapest(): Account {
    let cheapest: Account | undefined;
    for (const account of this.#busy) if (!cheapest || account.spentMs < cheapest.spentMs) cheapest = account;
    return cheapest as Account;
  }

  #accountOf(sender: Address): Account {
    const nowMs = this.#clock.now();
    let account = this.#accounts.get(sender);
    if (!account) {
      if (nowMs - this.#sweptMs >= SWEEP_INTERVAL_MS) this.#sweep(nowMs);
      const isBusy = this.#busy.size > 0 || this.#isFlooded || this.#nextOpeningMs > nowMs;
      if (isBusy || this.#accounts.size >= INTAKE.senders) return this.#shared;
      this.#nextOpeningMs = Math.max(this.#nextOpeningMs, nowMs - 1000 * (INTAKE.openedAtOnce - 1)) + 1000;
      account = newAccount();
      this.#accounts.set(sender, account);
    }
    account.heardMs = nowMs;
    return account;
  }

  #sweep(nowMs: number): void {
    this.#sweptMs = nowMs;
    for (const [sender, { heardMs }] of this.#accounts) {
      if (nowMs - heardMs >= INTAKE.silenceMs) this.#accounts.delete(sender);
    }
  }
}
