/** When a maintenance window is open. Its times are those on the clocks of its zone. */
import { DateTime, IANAZone } from 'luxon';
import { InputError } from '../../../core/errors.ts';
import { quote } from '../../../core/text.ts';
import { Weekday, type WindowSchedule } from '../../http/api/maintenance.ts';
import type { TimeRange } from '../../http/time.ts';

const DAY_MS = 86_400_000;
const LONGEST_DAYS = { never: 366, daily: 1, weekly: 7, monthly: 28 };

export function checkSchedule({ timeZone, start, end, repeat = 'never', weekdays, until }: WindowSchedule): void {
  if (!IANAZone.isValidZone(timeZone)) {
    throw new InputError(`timeZone is ${quote(timeZone)}; it must be a zone's name, such as Europe/Berlin or UTC.`);
  }
  for (const [name, text] of Object.entries({ start, end })) {
    if (/^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?$/.test(text) && onClock(text).isValid) continue;
    throw new InputError(`${name} is ${quote(text)}; it must be a time without an offset, such as 2026-03-01T02:00.`);
  }
  const lengthMs = +onClock(end) - +onClock(start);
  const longestDays = LONGEST_DAYS[repeat];
  if (lengthMs <= 0) throw new InputError('end must be later than start.');
  if (lengthMs > longestDays * DAY_MS) {
    const advice = repeat === 'never' ? '' : ' They are those of the first time; the last day goes in until.';
    throw new InputError(`start and end may be at most ${longestDays * 24} hours apart.${advice}`);
  }
  if (weekdays && repeat !== 'weekly') throw new InputError('weekdays needs repeat to be weekly.');
  if (until === undefined) return;
  if (repeat === 'never') throw new InputError('until needs repeat to be daily, weekly or monthly.');
  if (!/^\d{4}-\d\d-\d\d$/.test(until) || !onClock(until).isValid) {
    throw new InputError(`until is ${quote(until)}; it must be a day, such as 2026-12-31.`);
  }
  if (until < start.slice(0, 10)) throw new InputError('until is earlier than start.');
}

/** Those that end after `afterMs`, in order. There may be no last one. */
export function* occurrences(schedule: WindowSchedule, afterMs: number): Generator<TimeRange> {
  const { timeZone, repeat = 'never', until } = schedule;
  const first = onClock(schedule.start);
  const lengthMs = +onClock(schedule.end) - +first;
  const endMs = repeat === 'never' ? +first + 1 : until ? +onClock(until) + DAY_MS : Infinity;
  // No zone is a day from UTC, and no change of its clocks adds more than another.
  const skippedDays = Math.max(0, Math.floor((afterMs - lengthMs - +first) / DAY_MS) - 2);
  for (let start = first.plus({ days: skippedDays }); +start < endMs; start = start.plus({ days: 1 })) {
    if (!isItsDay(schedule, first, start)) continue;
    // A change of the clocks may lengthen a window, but never shortens it.
    const fromMs = Math.min(...instantsOf(start, timeZone));
    const toMs = Math.max(fromMs + lengthMs, ...instantsOf(start.plus(lengthMs), timeZone));
    if (toMs > afterMs) yield { fromMs, toMs };
  }
}

/** A reading of a clock, held as if it were UTC, where every day has 24 hours. */
function onClock(text: string): DateTime {
  return DateTime.fromISO(text.replace(' ', 'T'), { zone: 'utc' });
}

/** Two if the clocks show it twice. One that they skip moves forward with them. */
function instantsOf(reading: DateTime, zone: string): number[] {
  return reading.setZone(zone, { keepLocalTime: true }).getPossibleOffsets().map(Number);
}

function isItsDay({ repeat, weekdays }: WindowSchedule, first: DateTime, day: DateTime): boolean {
  if (repeat === 'monthly') return day.day === Math.min(first.day, day.daysInMonth ?? 0);
  if (repeat !== 'weekly') return true;
  return weekdays?.some((name) => Weekday.enum.indexOf(name) + 1 === day.weekday) ?? day.weekday === first.weekday;
}
