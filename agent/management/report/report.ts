import type { Address } from '../../../core/address.ts';
import { Alarm, type Clock } from '../../../core/clock.ts';
import { type EventKind, type RouterEvent, subjectOf } from '../../../mibs/report/events.ts';
import type { SnmpValue } from '../../../snmp/value.ts';
import type { Log } from './log.ts';
import { type Digest, digestFor } from './sampling.ts';
import { eventKindOf, type Settings, subjectFilterOf } from './settings.ts';

export interface ReportContext {
  readonly clock: Clock;
  upTimeMs(): number;
  /** Reads the row's variable in the name of its user. */
  read(settings: Settings): SnmpValue;
}

/** An active row at work: it fills its log from a variable, or from the router's events. */
export class Report {
  readonly log: Log;
  /** What its records are. */
  readonly kind: EventKind;
  readonly #settings: Settings;
  readonly #context: ReportContext;
  readonly #subject: Address | undefined;
  readonly #isSampling: boolean;
  #alarm: Alarm | undefined;

  constructor(settings: Settings, log: Log, context: ReportContext) {
    const eventKind = eventKindOf(settings.reportControlSource);
    this.log = log;
    this.kind = eventKind ?? (settings.reportControlType === 'statistics' ? 'statistics' : 'sample');
    this.#settings = settings;
    this.#context = context;
    this.#subject = subjectFilterOf(settings);
    this.#isSampling = !eventKind;
  }

  hear(upTimeMs: number, event: RouterEvent): void {
    if (event.kind !== this.kind || (this.#subject && subjectOf(event)?.host !== this.#subject)) return;
    this.log.append(upTimeMs, event);
  }

  start(): void {
    if (!this.#isSampling) return;
    const { clock, read, upTimeMs } = this.#context;
    const intervalMs = this.#settings.reportControlInterval;
    let dueMs = clock.now();
    let digest: Digest | undefined;
    // The baseline is taken in a turn of its own, once the SET or the agent's start has run its course.
    const alarm = new Alarm(clock, () => {
      const reading = read(this.#settings);
      const event = digest?.(reading);
      digest ??= digestFor(this.#settings, reading);
      if (event) this.log.append(upTimeMs(), event);
      // After a stall the samples that were missed are not made up: they would all show the same moment.
      dueMs += intervalMs * Math.max(1, Math.ceil((clock.now() - dueMs) / intervalMs));
      alarm.set(dueMs);
    });
    alarm.set(dueMs);
    this.#alarm = alarm;
  }

  stop(): void {
    this.#alarm?.cancel();
  }
}
