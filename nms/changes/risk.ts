/** What a change could break, and how long that could take to show. */
import { showTime } from './catalog.ts';
import { numberIn, type Setting, type WritableParameter } from './parameters.ts';

export interface Risk {
  readonly biteMs: number;
  /** Whether it could cut off other routers, while this one still answers. */
  readonly endangersOthers: boolean;
}

/** Link quality averages over about 16 packets. After twice that, a threshold has met its usual ups and downs. */
const HELLOS_TO_SETTLE = 32;
/** TCs that are no longer forwarded stay valid for their senders' T_HOLD_TIME. olsrd2's is the longest in use. */
const OTHERS_T_HOLD_TIME_MS = 300_000;
/** For the loss of a link to reach the other routers' tables. */
const SPREAD_MS = 5000;
const LONGEST_BELIEVED_MS = 3_600_000;
const CROWDING_BELOW_MS = 500;
const USUAL_HOLD = 3;

const HYSTERESIS = /^(hyst|initial)/;
const TOPOLOGY = /^(tc|tHold|aHold|will|rxHold|pHold|fHold)/;
const PACE = /(Interval|Jitter|^[hlnita]HoldTime)Ms$/;

const HOLDS = [
  { hold: 'hHoldTimeMs', interval: 'helloIntervalMs', name: 'H_HOLD_TIME', message: 'HELLO' },
  { hold: 'tHoldTimeMs', interval: 'tcIntervalMs', name: 'T_HOLD_TIME', message: 'TC' },
] as const;

type Settings = readonly Setting[];

export function riskOf(before: Settings, after: Settings, slowestNeighborMs: number): Risk {
  const changed = changedIn(before, after);
  const touches = (names: RegExp): boolean => changed.some(({ name }) => names.test(name));
  const was = (name: WritableParameter): number => numberIn(before, name) ?? 0;
  const is = (name: WritableParameter): number => numberIn(after, name) ?? 0;
  // The next message carries the new hold time. A shorter interval holds at once, a longer one after that message.
  const nextMs = (interval: WritableParameter): number => Math.min(was(interval), is(interval));
  const spans = [nextMs('helloIntervalMs') + is('hHoldTimeMs')];
  if (touches(HYSTERESIS)) spans.push(HELLOS_TO_SETTLE * Math.max(slowestNeighborMs, is('helloIntervalMs')));
  if (touches(TOPOLOGY)) {
    // What is no longer said, or no longer gets as far, lasts for the hold time that it was sent with.
    const oldHoldMs = touches(/^(will|tcHop)/) ? was('tHoldTimeMs') : 0;
    const reselectMs = touches(/^will/) ? is('helloIntervalMs') + slowestNeighborMs : 0;
    spans.push(reselectMs + nextMs('tcIntervalMs') + Math.max(oldHoldMs, is('tHoldTimeMs')));
  }
  if (touches(/^willFlooding/) && is('willFlooding') === 0) spans.push(OTHERS_T_HOLD_TIME_MS);
  const keepsSlack = paces(after, changed).every(({ holdMs, intervalMs, hold, interval, ifIndex }) => {
    const oldRatio = (numberIn(before, hold, ifIndex) ?? 0) / (numberIn(before, interval, ifIndex) ?? 1);
    const isModerate = intervalMs >= CROWDING_BELOW_MS && holdMs <= LONGEST_BELIEVED_MS;
    return isModerate && holdMs / intervalMs >= Math.max(USUAL_HOLD, oldRatio);
  });
  return {
    biteMs: Math.max(...spans) + SPREAD_MS,
    endangersOthers: !keepsSlack || changed.some(({ name }) => !PACE.test(name)),
  };
}

export function warningsOn(before: Settings, after: Settings): string[] {
  const changed = changedIn(before, after);
  const warnings = paces(after, changed).flatMap(({ holdMs, intervalMs, name, message }) => [
    holdMs < 2 * intervalMs && `${name} (${showTime(holdMs)}) does not outlast a single lost ${message}.`,
    holdMs > LONGEST_BELIEVED_MS && `Other routers may believe ${name} for an hour at most.`,
    intervalMs < CROWDING_BELOW_MS && `A ${message} every ${showTime(intervalMs)} takes much airtime.`,
  ]);
  for (const { name, value, ifIndex } of changed) {
    const is = (other: WritableParameter): number => numberIn(after, other, ifIndex) ?? 0;
    const isHysteresis = HYSTERESIS.test(name);
    warnings.push(
      isHysteresis &&
        is('hystAccept') === 1 &&
        is('hystReject') + is('initialPending') > 0 &&
        'With HYST_ACCEPT at 1, a link that is held back returns only after up to 83 packets in a row.',
      isHysteresis &&
        is('initialPending') > 0 &&
        'After a restart, no link is used until it reaches HYST_ACCEPT. The trial cannot show that.',
      name === 'willRouting' && value === 0 && 'No traffic will pass through this router.',
      name === 'willFlooding' && value === 0 && 'No TC will pass through this router.',
      name === 'tcHopLimit' &&
        Number(value) < (numberIn(before, name) ?? 0) &&
        `Routers more than ${value} hops away may lose routes, and the NMS sees only its own.`,
    );
  }
  return [...new Set(warnings.filter((warning) => warning !== false))];
}

function changedIn(before: Settings, after: Settings): Setting[] {
  return after.filter(({ name, ifIndex, value }) => numberIn(before, name, ifIndex) !== Number(value));
}

type Pace = (typeof HOLDS)[number] & { ifIndex: number; holdMs: number; intervalMs: number };

/** The pairs of an interval and its hold time of which either has changed. */
function paces(settings: Settings, changed: Settings): Pace[] {
  return changed.flatMap(({ name, ifIndex }) =>
    HOLDS.filter(({ hold, interval }) => name === hold || name === interval).map((pair) => ({
      ...pair,
      ifIndex,
      holdMs: numberIn(settings, pair.hold, ifIndex) ?? 0,
      intervalMs: numberIn(settings, pair.interval, ifIndex) ?? 1,
    })),
  );
}
