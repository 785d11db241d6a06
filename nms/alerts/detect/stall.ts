/** `polling-stalled`: the NMS itself is not keeping up, whatever the mesh does. */
import type { PollReport } from '../../polling/poller.ts';
import type { Finding } from '../../store/alerts/alerts.ts';
import type { Tools } from './tools.ts';

const KIND = 'polling-stalled';

/** In poll intervals. The last is well above the longest back-off of an unreachable router. */
const FAILING_FOR = 2;
const LATE_BY = 2;
const IDLE_FOR = 10;
const LEAST_MS = 30_000;

export class StallDetector {
  readonly #tools: Tools;
  #endedMs = Infinity;
  /** Since when every poll has been so. */
  #faultyMs = Infinity;
  #lateMs = Infinity;

  constructor(tools: Tools) {
    this.#tools = tools;
  }

  start(): void {
    this.#endedMs = this.#tools.clock.now();
  }

  notePoll({ outcome, latenessMs }: PollReport): void {
    const { clock, settings } = this.#tools;
    this.#endedMs = clock.now();
    // A router's silence says nothing of whether an answer could be stored.
    if (outcome === 'failed') return;
    this.#faultyMs = outcome === 'fault' ? Math.min(this.#faultyMs, clock.now()) : Infinity;
    this.#lateMs = latenessMs > LATE_BY * settings.pollIntervalMs ? Math.min(this.#lateMs, clock.now()) : Infinity;
  }

  /** It reads nothing from the database, which may be what has failed. */
  finding(): Finding | undefined {
    const { clock, settings } = this.#tools;
    const causes = [
      [this.#faultyMs, FAILING_FOR, 'The NMS cannot store what it polls. Its disk may be full.'],
      [this.#lateMs, FAILING_FOR, 'Polls run late: the NMS cannot get round all routers in one poll interval.'],
      [this.#endedMs, IDLE_FOR, 'The NMS has stopped polling.'],
    ] as const;
    const cause = causes.find(
      ([fromMs, intervals]) => clock.now() - fromMs >= Math.max(LEAST_MS, intervals * settings.pollIntervalMs),
    );
    if (!cause) return undefined;
    const [fromMs, , summary] = cause;
    const sinceMs = Math.round(clock.wallTime() - (clock.now() - fromMs));
    const account = { subjectId: 0, sinceMs, latestMs: sinceMs, occurrences: 1 };
    return { ...account, kind: KIND, routerIds: [], summary, evidence: [] };
  }

  review(): void {
    const { store, book } = this.#tools;
    const open = store.alerts.findOpen(KIND, 0);
    const finding = this.finding();
    if (finding && open) book.record({ ...finding, sinceMs: open.sinceMs, latestMs: open.latestMs }, [open]);
    else if (finding) book.record(finding, []);
    else if (open) book.clear(open);
  }
}
