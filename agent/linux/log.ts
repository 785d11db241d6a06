/** JSON lines, with a limit on each kind of line. A message is a fixed text: what varies goes into the fields. */
import { writeSync } from 'node:fs';
import { type Logger, pino } from 'pino';
import { Alarm, type Clock } from '../../core/clock.ts';

export const LOG_LEVELS = ['error', 'warn', 'info', 'debug'] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];

const LINES_PER_MINUTE = 30;
/** Of each kind. A sender can choose some fields, such as its address. */
const MOST_STANDING = 256;
const MINUTE_MS = 60_000;
const HOUR_MS = 3_600_000;

export class Log {
  readonly #clock: Clock;
  readonly #logger: Logger;
  readonly #counts = new Map<string, number>();
  /** By message, the fields that it has had in this hour. */
  readonly #standing = new Map<string, Set<string>>();
  readonly #minute: Alarm;
  readonly #hour: Alarm;

  constructor(level: LogLevel, clock: Clock, write: (line: string) => void = writeToStderr) {
    const formatters = { level: (label: string) => ({ level: label }) };
    this.#clock = clock;
    this.#logger = pino({ level, formatters, base: undefined, timestamp: pino.stdTimeFunctions.isoTime }, { write });
    this.#minute = new Alarm(clock, () => this.#endMinute());
    this.#hour = new Alarm(clock, () => this.#standing.clear());
  }

  write(level: LogLevel, message: string, fields: object = {}): void {
    if (!this.#logger.isLevelEnabled(level)) return;
    const count = (this.#counts.get(message) ?? 0) + 1;
    this.#counts.set(message, count);
    this.#minute.noLaterThan(this.#clock.now() + MINUTE_MS);
    if (count <= LINES_PER_MINUTE) this.#logger[level](fields, message);
  }

  /** For a trouble that lasts and is met again and again. The same line is written once an hour, if there is room for it. */
  remind(level: LogLevel, message: string, fields: object = {}): void {
    const standing = this.#standing.get(message) ?? new Set();
    const line = JSON.stringify(fields);
    if (standing.has(line)) return;
    if (standing.size < MOST_STANDING) this.#standing.set(message, standing.add(line));
    this.#hour.noLaterThan(this.#clock.now() + HOUR_MS);
    this.write(level, message, fields);
  }

  close(): void {
    this.#minute.cancel();
    this.#hour.cancel();
    this.#endMinute();
  }

  #endMinute(): void {
    for (const [like, count] of this.#counts) {
      if (count > LINES_PER_MINUTE) this.#logger.warn({ like, lines: count - LINES_PER_MINUTE }, 'lines left out');
    }
    this.#counts.clear();
  }
}

function writeToStderr(line: string): void {
  try {
    writeSync(2, line);
  } catch {
    // A full disk or a closed terminal costs the line, and must not cost the router.
  }
}
