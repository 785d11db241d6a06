/** Turns the readings of one variable into the records of a sampled, statistics or history row. */
import type { SampleEvent, StatisticsEvent } from '../../../mibs/report/events.ts';
import type { SnmpValue } from '../../../snmp/value.ts';
import type { Settings } from './settings.ts';

/** Takes one reading, and gives the event that it completes, if any. */
export type Digest = (reading: SnmpValue) => SampleEvent | StatisticsEvent | undefined;

type Sample = bigint | undefined;

const EMPTY: StatisticsEvent = { kind: 'statistics', count: 0, sum: 0n, minimum: 0n, maximum: 0n, sumOfSquares: 0n };

/** `baseline` is the reading at the moment when the row became active. */
export function digestFor(settings: Settings, baseline: SnmpValue): Digest {
  const isDelta = settings.reportControlSampleType === 'deltaValue';
  const sampleOf = isDelta ? deltas(baseline) : integerOf;
  switch (settings.reportControlType) {
    case 'statistics':
      return windows(sampleOf, settings.reportControlWindow);
    case 'history':
      return changes(sampleOf, isDelta);
    default:
      return (reading) => ({ kind: 'sample', value: sampleOf(reading) });
  }
}

function integerOf({ value }: SnmpValue): Sample {
  return typeof value === 'number' || typeof value === 'bigint' ? BigInt(value) : undefined;
}

function deltas(baseline: SnmpValue): (reading: SnmpValue) => Sample {
  let latest = integerOf(baseline);
  return (reading) => {
    const previous = latest;
    latest = integerOf(reading);
    if (previous === undefined || latest === undefined) return undefined;
    if (reading.type === 'Integer32' || reading.type === 'Gauge32') return latest - previous;
    const growth = BigInt.asIntN(reading.type === 'Counter64' ? 64 : 32, latest - previous);
    // No counter here covers half its range in one interval, so this one has begun anew.
    return growth < 0n && reading.type !== 'TimeTicks' ? undefined : growth;
  };
}

function windows(sampleOf: (reading: SnmpValue) => Sample, length: number): Digest {
  let readings = 0;
  let window = EMPTY;
  return (reading) => {
    if (readings % length === 0) window = EMPTY;
    const sample = sampleOf(reading);
    if (sample !== undefined) window = including(window, sample);
    return ++readings % length === 0 ? window : undefined;
  };
}

function including(window: StatisticsEvent, sample: bigint): StatisticsEvent {
  const isFirst = window.count === 0;
  return {
    kind: 'statistics',
    count: window.count + 1,
    sum: window.sum + sample,
    minimum: isFirst || sample < window.minimum ? sample : window.minimum,
    maximum: isFirst || sample > window.maximum ? sample : window.maximum,
    sumOfSquares: window.sumOfSquares + sample * sample,
  };
}

/** The first sample is always kept, so that a reader knows where the changes start from. */
function changes(sampleOf: (reading: SnmpValue) => Sample, isDelta: boolean): Digest {
  let previous: Sample | null = null;
  return (reading) => {
    const value = sampleOf(reading);
    const isKnown = previous !== null && previous !== undefined;
    const isSame = isDelta && isKnown ? value === 0n : value === previous;
    previous = value;
    return isSame ? undefined : { kind: 'sample', value };
  };
}
