/** The rules for the kinds that come from the routers' logs (Herberg's thesis, §9.8.2). Each judges one series. */
import type { Measure } from '../../http/api/reports.ts';
import type { AlertKind } from '../../http/api.ts';
import { compareRates, SLOTS_PER_BIN } from '../../reports/frequency-change.ts';
import type { AlertOptions } from '../settings.ts';
import type { Upset } from './activity.ts';

/** How far back a rule looks for trouble. */
export const RECENT_MINUTES = 5;

/** A frequency change needs this long a past to compare with, and must be large to be worth an alert. */
const LEAST_PAST_MINUTES = 4;
const LEAST_RISE = 3;
const LEAST_PER_MINUTE = 10;

export interface Case {
  readonly router: string;
  readonly subject: string;
  /** By slot, oldest first and in whole minutes; null from before the log was steady. */
  readonly counts: readonly (number | null)[];
  /** Those of the last `minutes` that nothing explains. */
  unexplained(minutes: number): number;
  readonly options: AlertOptions;
}

export interface Symptom {
  /** The highest speaks for an alert. */
  readonly weight: number;
  readonly minutes: number;
  readonly sentence: string;
}

export interface Rule {
  readonly kind: AlertKind;
  /** Upsets up to this one explain an event, if they are within so many hops. */
  readonly explainedBy: Upset;
  readonly hops: number;
  /** With no more events than this in RECENT_MINUTES, `judge` would find nothing. */
  calmUpTo(options: AlertOptions): number;
  judge(one: Case): Symptom | undefined;
}

/** A link that comes or goes changes MPRs two hops away, and through them what a third router hears and advertises. */
const NEARBY = 3;

export const RULES: Partial<Readonly<Record<Measure, Rule>>> = {
  'neighbor-link': {
    kind: 'link-switching',
    explainedBy: 'change',
    hops: 0,
    calmUpTo: ({ switchesAbove }) => switchesAbove,
    judge: switching((subject) => `the link over which it reaches ${subject}`),
  },
  'two-hop-via': {
    kind: 'two-hop-switching',
    explainedBy: 'neighbor-link',
    hops: NEARBY,
    calmUpTo: ({ switchesAbove }) => switchesAbove,
    judge: switching((subject) => `the neighbor through which it reaches ${subject}`),
  },
  'route-recalculations': storm('routes', Infinity),
  'mpr-recalculations': storm('MPRs', NEARBY),
  'neighbor-changes': frequencyChange('changes of its neighbors'),
  'triggered-hellos': frequencyChange('triggered HELLOs'),
  'triggered-tcs': frequencyChange('triggered TCs'),
};

function switching(what: (subject: string) => string): Rule['judge'] {
  return ({ router, subject, counts, unexplained, options }) => {
    if (total(counts, RECENT_MINUTES) <= options.switchesAbove) return undefined;
    const weight = unexplained(RECENT_MINUTES);
    const sentence = `${router} changed ${what(subject)} ${weight} times in ${RECENT_MINUTES} minutes.`;
    return weight > options.switchesAbove ? { weight, minutes: RECENT_MINUTES, sentence } : undefined;
  };
}

function storm(what: string, hops: number): Rule {
  const calmUpTo: Rule['calmUpTo'] = ({ recalculationsAbove }) => recalculationsAbove * RECENT_MINUTES;
  const judge: Rule['judge'] = ({ router, counts, unexplained, options }) => {
    const limit = calmUpTo(options);
    const weight = total(counts, RECENT_MINUTES);
    if (weight <= limit || unexplained(RECENT_MINUTES) <= limit) return undefined;
    const sentence = `${router} recalculates its ${what} ${Math.round(weight / RECENT_MINUTES)} times a minute.`;
    return { weight, minutes: RECENT_MINUTES, sentence };
  };
  return { kind: 'recalculation-storm', explainedBy: 'two-hop-via', hops, calmUpTo, judge };
}

/** A step up that the report would mark too, and that has lasted for two minutes or more. */
function frequencyChange(what: string): Rule {
  const judge: Rule['judge'] = ({ router, counts, unexplained }) => {
    let marks: boolean[] | undefined;
    for (let minutes = RECENT_MINUTES; minutes >= 2; minutes--) {
      const past = counts.slice(0, -minutes * SLOTS_PER_BIN).filter((count) => count !== null);
      if (past.length < LEAST_PAST_MINUTES * SLOTS_PER_BIN) continue;
      const before = (total(past, Infinity) * SLOTS_PER_BIN) / past.length;
      const least = Math.max(LEAST_PER_MINUTE, LEAST_RISE * before);
      const weight = total(counts, minutes) / minutes;
      if (weight < least || total(counts, 1) < least || unexplained(minutes) / minutes < least) continue;
      marks ??= compareRates(counts).map(({ changed }) => changed);
      if (!marks.at(-minutes)) continue;
      const sentence = `At ${router}, ${what} rose from ${Math.round(before)} to ${Math.round(weight)} a minute.`;
      return { weight, minutes, sentence };
    }
    return undefined;
  };
  return {
    kind: 'frequency-change',
    explainedBy: 'two-hop-via',
    hops: NEARBY,
    calmUpTo: () => LEAST_PER_MINUTE,
    judge,
  };
}

function total(counts: readonly (number | null)[], lastMinutes: number): number {
  return counts.slice(-lastMinutes * SLOTS_PER_BIN).reduce((sum: number, count) => sum + (count ?? 0), 0);
}
