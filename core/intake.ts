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
   * Once the shared account has overflowed, it gets so many datagrams a second, until a second brings it fewer than
   * `floodPerSecond`. Each stranger that is heard also causes work later, which no account is charged for.
   */
  tricklePerSecond: 20,
  floodPerSecond: 500,
} as const;

/** What it takes to keep a datagram, however short. */
const OVERHEAD_OCTETS = 256;
/** A datagram is not to blame for a garbage collection, or for a process that was suspended in its middle. */
const LONGEST_CHARGE_MS = 40;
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
  #flood: { endMs: number; arrivals: number; nextMs: number } | undefined;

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
    const nowMs = this.#clock.now();
    if (this.#flood && nowMs >= this.#flood.endMs) {
      const goesOn = this.#flood.arrivals >= INTAKE.floodPerSecond && nowMs < this.#flood.endMs + 1000;
      this.#flood = goesOn ? { ...this.#flood, endMs: nowMs + 1000, arrivals: 0 } : undefined;
    }
    if (isFull && !this.#flood) {
      this.#flood = { endMs: nowMs + 1000, arrivals: 0, nextMs: nowMs };
      this.#discard(this.#shared);
    }
    if (!this.#flood) return true;
    this.#flood.arrivals++;
    if (isFull || nowMs < this.#flood.nextMs) return false;
    this.#flood.nextMs = nowMs + 1000 / INTAKE.tricklePerSecond;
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
      const isBusy = this.#busy.size > 0 || this.#flood !== undefined || this.#nextOpeningMs > nowMs;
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
