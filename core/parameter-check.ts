/** The constraints on parameters: RFC 6130 §5.3, RFC 7181 §5.4 and RFC 5148 §5.4. */
import {
  type InterfaceParameters,
  interfaceParameters,
  LONGEST_TIME_MS,
  type ParameterName,
  type ParameterSettings,
  type RouterParameters,
  routerParameters,
  WILL_ALWAYS,
  WILL_NEVER,
} from './parameters.ts';

export interface ParameterFault {
  /** `range`: the value is never allowed. `conflict`: not together with the others. */
  readonly kind: 'range' | 'conflict';
  /** Those that take part. Some of them may only follow a formula. */
  readonly parameters: readonly ParameterName[];
  readonly interfaceName?: string;
  readonly message: string;
}

type Values = Partial<InterfaceParameters & RouterParameters>;
type Numeric = Exclude<ParameterName, 'initialPending'>;
type Fault = Omit<ParameterFault, 'interfaceName'>;

/** The RFCs allow any interval above zero, but a slip of the finger must not fill the air. */
const SHORTEST_INTERVAL_MS = 50;
const INTERVAL = [SHORTEST_INTERVAL_MS, LONGEST_TIME_MS] as const;
const POSITIVE_TIME = [1, LONGEST_TIME_MS] as const;
const TIME = [0, LONGEST_TIME_MS] as const;
const FRACTION = [0, 1] as const;
const WILLINGNESS = [WILL_NEVER, WILL_ALWAYS] as const;

/** Each parameter's name in its RFC, and its range. */
export const PARAMETERS: Readonly<Record<Numeric, readonly [rfcName: string, lowest: number, highest: number]>> = {
  helloIntervalMs: ['HELLO_INTERVAL', ...INTERVAL],
  helloMinIntervalMs: ['HELLO_MIN_INTERVAL', ...TIME],
  refreshIntervalMs: ['REFRESH_INTERVAL', ...POSITIVE_TIME],
  hHoldTimeMs: ['H_HOLD_TIME', ...POSITIVE_TIME],
  lHoldTimeMs: ['L_HOLD_TIME', ...TIME],
  hystAccept: ['HYST_ACCEPT', ...FRACTION],
  hystReject: ['HYST_REJECT', ...FRACTION],
  initialQuality: ['INITIAL_QUALITY', ...FRACTION],
  hpMaxJitterMs: ['HP_MAXJITTER', ...TIME],
  htMaxJitterMs: ['HT_MAXJITTER', ...TIME],
  nHoldTimeMs: ['N_HOLD_TIME', ...TIME],
  iHoldTimeMs: ['I_HOLD_TIME', ...TIME],
  oHoldTimeMs: ['O_HOLD_TIME', ...POSITIVE_TIME],
  tcIntervalMs: ['TC_INTERVAL', ...INTERVAL],
  tcMinIntervalMs: ['TC_MIN_INTERVAL', ...TIME],
  tHoldTimeMs: ['T_HOLD_TIME', ...POSITIVE_TIME],
  aHoldTimeMs: ['A_HOLD_TIME', ...TIME],
  rxHoldTimeMs: ['RX_HOLD_TIME', ...POSITIVE_TIME],
  pHoldTimeMs: ['P_HOLD_TIME', ...POSITIVE_TIME],
  fHoldTimeMs: ['F_HOLD_TIME', ...POSITIVE_TIME],
  tpMaxJitterMs: ['TP_MAXJITTER', ...TIME],
  ttMaxJitterMs: ['TT_MAXJITTER', ...TIME],
  fMaxJitterMs: ['F_MAXJITTER', ...TIME],
  tcHopLimit: ['TC_HOP_LIMIT', 2, 255],
  willFlooding: ['WILL_FLOODING', ...WILLINGNESS],
  willRouting: ['WILL_ROUTING', ...WILLINGNESS],
  linkMetricType: ['LINK_METRIC_TYPE', 0, 255],
};

/** In each pair, the first may not exceed the second. */
const ORDER: readonly (readonly [Numeric, Numeric])[] = [
  ['helloMinIntervalMs', 'helloIntervalMs'],
  ['helloIntervalMs', 'refreshIntervalMs'],
  ['refreshIntervalMs', 'hHoldTimeMs'],
  ['hystReject', 'hystAccept'],
  ['tcMinIntervalMs', 'tcIntervalMs'],
  ['tcIntervalMs', 'tHoldTimeMs'],
];

const JITTERS: readonly (readonly [jitter: Numeric, interval: Numeric, minInterval?: Numeric])[] = [
  ['hpMaxJitterMs', 'helloIntervalMs', 'helloMinIntervalMs'],
  ['htMaxJitterMs', 'helloIntervalMs', 'helloMinIntervalMs'],
  ['tpMaxJitterMs', 'tcIntervalMs', 'tcMinIntervalMs'],
  ['ttMaxJitterMs', 'tcIntervalMs', 'tcMinIntervalMs'],
  ['fMaxJitterMs', 'tcIntervalMs'],
];

/** The first constraint that `settings` break. The answer does not depend on which interfaces exist. */
export function findParameterFault(settings: ParameterSettings): ParameterFault | undefined {
  for (const interfaceName of [undefined, ...Object.keys(settings.interfaces ?? {})]) {
    const parameters = interfaceParameters(settings, interfaceName);
    const fault = faultIn(parameters) ?? pendingFault(parameters);
    if (fault) return { ...fault, interfaceName };
  }
  return faultIn(routerParameters(settings, []));
}

function faultIn(values: Values): Fault | undefined {
  const show = (name: Numeric): string => `${PARAMETERS[name][0]} (${withUnit(name, values[name] ?? 0)})`;
  const conflict = (first: Numeric, relation: string, second: Numeric): Fault => ({
    kind: 'conflict',
    parameters: [first, second],
    message: `${show(first)} may not exceed ${relation}${show(second)}`,
  });
  for (const name of Object.keys(PARAMETERS) as Numeric[]) {
    const [, lowest, highest] = PARAMETERS[name];
    const value = values[name] ?? lowest;
    if (value >= lowest && value <= highest) continue;
    const message = `${show(name)} must be from ${withUnit(name, lowest)} to ${withUnit(name, highest)}`;
    return { kind: 'range', parameters: [name], message };
  }
  for (const [lesser, greater] of ORDER) {
    if ((values[lesser] ?? 0) > (values[greater] ?? 0)) return conflict(lesser, '', greater);
  }
  for (const [jitter, interval, minInterval] of JITTERS) {
    const jitterMs = values[jitter] ?? 0;
    if (jitterMs > (values[interval] ?? 0) / 2) return conflict(jitter, 'half of ', interval);
    if (minInterval && jitterMs > (values[minInterval] || Infinity)) return conflict(jitter, '', minInterval);
  }
  return undefined;
}

/** RFC 6130 §14.2. */
function pendingFault(given: InterfaceParameters): Fault | undefined {
  const { initialPending, initialQuality, hystAccept, hystReject } = given;
  if (initialPending ? initialQuality < hystAccept : initialQuality >= hystReject) return undefined;
  return {
    kind: 'conflict',
    parameters: ['initialPending', 'initialQuality', initialPending ? 'hystAccept' : 'hystReject'],
    message: initialPending
      ? `INITIAL_PENDING needs an INITIAL_QUALITY (${initialQuality}) below HYST_ACCEPT (${hystAccept})`
      : `an INITIAL_QUALITY (${initialQuality}) below HYST_REJECT (${hystReject}) needs INITIAL_PENDING`,
  };
}

function withUnit(name: Numeric, value: number): string {
  return name.endsWith('Ms') ? `${value} ms` : `${value}`;
}
