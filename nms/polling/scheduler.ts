/**
 * Decides when each router is polled. Routers that answer and routers that do not wait in separate lanes, each with its
 * own slots, so that the dead never delay the live. Times here are the clock's monotonic ones.
 */
import { Alarm, type Clock, type Timer } from '../../core/clock.ts';
import { Heap } from '../../core/heap.ts';

/** `new`: not yet tried. `silent`: it has an agent, but missed its last poll. `probe`: it has never answered. */
export type LaneName = 'live' | 'new' | 'silent' | 'probe';

export interface Plan {
  readonly dueMs: number;
  readonly lane: LaneName;
}

export interface LaneLimits {
  readonly slots: number;
  /** A poll that takes longer gives up its slot and goes on waiting without one. */
  readonly leaseMs: number;
}

/** The lease is for the moment when a whole branch dies while its routers are still in the live lane. */
const LIMITS: Readonly<Record<LaneName, LaneLimits>> = {
  live: { slots: 64, leaseMs: 200 },
  new: { slots: 64, leaseMs: 200 },
  // A dead router holds its slot for 8 s, so these serve 3,800 of them each minute.
  silent: { slots: 512, leaseMs: Infinity },
  probe: { slots: 64, leaseMs: Infinity },
};

/** How often a lease is renewed because the NMS, and not the router, was the slow one. */
const MOST_RENEWALS = 10;

interface Entry extends Plan {
  readonly id: number;
}

interface Lane extends LaneLimits {
  readonly queue: Heap<Entry>;
  busy: number;
}

/** Resolves to when the next poll is due, or to nothing if there is to be none. It never rejects. */
export type Poll = (id: number, latenessMs: number) => Promise<Plan | undefined>;

export class Scheduler {
  readonly #clock: Clock;
  readonly #poll: Poll;
  readonly #lanes: Readonly<Record<LaneName, Lane>>;
  readonly #alarm: Alarm;
  /** An entry in a queue counts only while it is the one here. */
  readonly #waiting = new Map<number, Entry>();
  readonly #running = new Map<number, Promise<void>>();
  /** What was asked for a router while it was being polled. */
  readonly #requested = new Map<number, Plan>();
  #stopped = false;

  constructor(clock: Clock, poll: Poll, limits: Partial<Record<LaneName, LaneLimits>> = {}) {
    this.#clock = clock;
    this.#poll = poll;
    const lane = (name: LaneName): Lane => ({ ...(limits[name] ?? LIMITS[name]), queue: new Heap(), busy: 0 });
    this.#lanes = { live: lane('live'), new: lane('new'), silent: lane('silent'), probe: lane('probe') };
    this.#alarm = new Alarm(clock, () => this.#dispatch());
  }

  /** Does nothing if a poll is due sooner. A router is never polled twice at once. */
  noLaterThan(id: number, plan: Plan): void {
    const running = this.#running.has(id);
    const present = (running ? this.#requested : this.#waiting).get(id);
    if (this.#stopped || (present && present.dueMs <= plan.dueMs)) return;
    if (running) {
      this.#requested.set(id, plan);
      return;
    }
    const entry = { id, ...plan };
    this.#waiting.set(id, entry);
    this.#lanes[plan.lane].queue.push(entry, plan.dueMs);
    this.#arm();
  }

  /** Starts no more polls, and resolves once the running ones have ended. */
  async stop(): Promise<void> {
    this.#stopped = true;
    this.#alarm.cancel();
    await Promise.all(this.#running.values());
  }

  #arm(): void {
    if (this.#stopped) return;
    for (const { busy, slots, queue } of Object.values(this.#lanes)) {
      if (busy < slots) this.#alarm.noLaterThan(queue.lowestPriority);
    }
  }

  #dispatch(): void {
    const nowMs = this.#clock.now();
    for (const lane of Object.values(this.#lanes)) {
      while (lane.busy < lane.slots && lane.queue.lowestPriority <= nowMs) {
        const entry = lane.queue.pop() as Entry;
        if (this.#waiting.get(entry.id) === entry) this.#run(entry, lane, nowMs);
      }
    }
    this.#arm();
  }

  /** While the NMS is busy with answers, more polls would only overflow its socket. */
  #lease(leaseMs: number, release: () => void): Timer {
    const clock = this.#clock;
    const idleFromMs = clock.idleMs?.() ?? 0;
    let renewals = 0;
    const alarm = new Alarm(clock, () => {
      const hasWaited = (clock.idleMs?.() ?? Infinity) - idleFromMs >= leaseMs / 2;
      if (hasWaited || renewals++ === MOST_RENEWALS) release();
      else alarm.set(clock.now() + leaseMs);
    });
    alarm.set(clock.now() + leaseMs);
    return alarm;
  }

  #run({ id, dueMs }: Entry, lane: Lane, nowMs: number): void {
    this.#waiting.delete(id);
    lane.busy++;
    let holdsSlot = true;
    const release = (): void => {
      if (holdsSlot) lane.busy--;
      holdsSlot = false;
      this.#arm();
    };
    const lease = lane.leaseMs < Infinity ? this.#lease(lane.leaseMs, release) : undefined;
    const finished = this.#poll(id, nowMs - dueMs).then((next) => {
      const requested = this.#requested.get(id);
      this.#requested.delete(id);
      this.#running.delete(id);
      lease?.cancel();
      release();
      if (next)
        this.noLaterThan(id, requested && requested.dueMs < next.dueMs ? { ...next, dueMs: requested.dueMs } : next);
    });
    this.#running.set(id, finished);
  }
}
