/**
 * The parameters of NHDP (RFC 6130 §5) and OLSRv2 (RFC 7181 §5). One that nobody has set follows its formula from
 * RFC 6130 §15 or RFC 7181 §20. Where a formula's result would break a constraint, it gives way.
 */

export interface InterfaceParameters {
  readonly helloIntervalMs: number;
  readonly helloMinIntervalMs: number;
  readonly refreshIntervalMs: number;
  readonly lHoldTimeMs: number;
  readonly hHoldTimeMs: number;
  readonly hystAccept: number;
  readonly hystReject: number;
  readonly initialQuality: number;
  readonly initialPending: boolean;
  readonly hpMaxJitterMs: number;
  readonly htMaxJitterMs: number;
}

export interface RouterParameters {
  readonly nHoldTimeMs: number;
  readonly iHoldTimeMs: number;
  readonly oHoldTimeMs: number;
  readonly tcIntervalMs: number;
  readonly tcMinIntervalMs: number;
  readonly tHoldTimeMs: number;
  readonly aHoldTimeMs: number;
  readonly rxHoldTimeMs: number;
  readonly pHoldTimeMs: number;
  readonly fHoldTimeMs: number;
  readonly tpMaxJitterMs: number;
  readonly ttMaxJitterMs: number;
  readonly fMaxJitterMs: number;
  readonly tcHopLimit: number;
  readonly willFlooding: number;
  readonly willRouting: number;
  readonly linkMetricType: number;
}

export type ParameterName = keyof InterfaceParameters | keyof RouterParameters;

/** What someone has set. It is plain JSON. */
export interface ParameterSettings {
  readonly router?: Partial<RouterParameters>;
  readonly allInterfaces?: Partial<InterfaceParameters>;
  /** By interface name. These win over `allInterfaces`. */
  readonly interfaces?: Readonly<Record<string, Partial<InterfaceParameters>>>;
}

export const WILL_NEVER = 0;
export const WILL_DEFAULT = 7;
export const WILL_ALWAYS = 15;

/** The longest time that a message can carry (RFC 5497 §5). */
export const LONGEST_TIME_MS = 3_932_160_000;

const quarter = (ms: number): number => Math.floor(ms / 4);
const thrice = (ms: number): number => Math.min(3 * ms, LONGEST_TIME_MS);

/** RFC 5148 §5.4. */
function usualJitterMs(intervalMs: number, minIntervalMs: number): number {
  return Math.min(quarter(intervalMs), minIntervalMs || Infinity);
}

/** Without a name, for an interface that has no settings of its own. */
export function interfaceParameters(settings: ParameterSettings, name?: string): InterfaceParameters {
  const named = name !== undefined && Object.hasOwn(settings.interfaces ?? {}, name) ? settings.interfaces?.[name] : {};
  const given = <K extends keyof InterfaceParameters>(key: K): InterfaceParameters[K] | undefined =>
    named?.[key] ?? settings.allInterfaces?.[key];
  const helloIntervalMs = given('helloIntervalMs') ?? 2000;
  const helloMinIntervalMs = given('helloMinIntervalMs') ?? quarter(helloIntervalMs);
  const refreshIntervalMs = given('refreshIntervalMs') ?? helloIntervalMs;
  const hHoldTimeMs = given('hHoldTimeMs') ?? thrice(refreshIntervalMs);
  const hystReject = given('hystReject') ?? 0;
  const initialQuality = given('initialQuality') ?? 1;
  const hpMaxJitterMs = given('hpMaxJitterMs') ?? usualJitterMs(helloIntervalMs, helloMinIntervalMs);
  return {
    helloIntervalMs,
    helloMinIntervalMs,
    refreshIntervalMs,
    lHoldTimeMs: given('lHoldTimeMs') ?? hHoldTimeMs,
    hHoldTimeMs,
    hystAccept: given('hystAccept') ?? 1,
    hystReject,
    initialQuality,
    initialPending: given('initialPending') ?? initialQuality < hystReject,
    hpMaxJitterMs,
    htMaxJitterMs: given('htMaxJitterMs') ?? hpMaxJitterMs,
  };
}

/** Some formulas start from an interface's parameter. Over several, a hold time takes the longest and a jitter the least. */
export function routerParameters(settings: ParameterSettings, manetInterfaces: readonly string[]): RouterParameters {
  const given = settings.router ?? {};
  const names = manetInterfaces.length > 0 ? manetInterfaces : [undefined];
  const interfaces = names.map((name) => interfaceParameters(settings, name));
  const over = (key: 'lHoldTimeMs' | 'hpMaxJitterMs' | 'htMaxJitterMs'): number[] => interfaces.map((one) => one[key]);
  const nHoldTimeMs = given.nHoldTimeMs ?? Math.max(...over('lHoldTimeMs'));
  const tcIntervalMs = given.tcIntervalMs ?? 5000;
  const tcMinIntervalMs = given.tcMinIntervalMs ?? quarter(tcIntervalMs);
  const tHoldTimeMs = given.tHoldTimeMs ?? thrice(tcIntervalMs);
  const jitterMs = usualJitterMs(tcIntervalMs, tcMinIntervalMs);
  const ttMaxJitterMs = given.ttMaxJitterMs ?? Math.min(jitterMs, ...over('htMaxJitterMs'));
  return {
    nHoldTimeMs,
    iHoldTimeMs: given.iHoldTimeMs ?? nHoldTimeMs,
    oHoldTimeMs: given.oHoldTimeMs ?? 30_000,
    tcIntervalMs,
    tcMinIntervalMs,
    tHoldTimeMs,
    aHoldTimeMs: given.aHoldTimeMs ?? tHoldTimeMs,
    rxHoldTimeMs: given.rxHoldTimeMs ?? 30_000,
    pHoldTimeMs: given.pHoldTimeMs ?? 30_000,
    fHoldTimeMs: given.fHoldTimeMs ?? 30_000,
    tpMaxJitterMs: given.tpMaxJitterMs ?? Math.min(jitterMs, ...over('hpMaxJitterMs')),
    ttMaxJitterMs,
    fMaxJitterMs: given.fMaxJitterMs ?? ttMaxJitterMs,
    tcHopLimit: given.tcHopLimit ?? 255,
    willFlooding: given.willFlooding ?? WILL_DEFAULT,
    willRouting: given.willRouting ?? WILL_DEFAULT,
    linkMetricType: given.linkMetricType ?? 0,
  };
}
