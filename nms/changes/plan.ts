/** What a change's orders come to on one router. */
import { InputError } from '../../core/errors.ts';
import type { ParameterFault } from '../../core/parameter-check.ts';
import type { Context } from '../context.ts';
import type { Difference } from '../http/api.ts';
import type { Order } from '../store/changes/results.ts';
import { infoOf, internalName, showTime, showValue } from './catalog.ts';
import { type Edit, editsFor, preview, publicName, type Setting } from './parameters.ts';
import { type Risk, riskOf } from './risk.ts';
import type { Snapshot } from './snapshots.ts';

export interface Plan extends Risk {
  readonly edits: readonly Edit[];
  readonly after: readonly Setting[];
  readonly differences: Difference[];
  /** False if only the router knows the result: it has formulas of its own, or its file has a say. */
  readonly isExact: boolean;
  readonly conflict: string | undefined;
  /** Why it is not to be sent. */
  readonly problem: string | undefined;
}

/** A trial lasts twice this at most, and MESHWARDEN-MIB allows a day. */
export const LONGEST_BITE_MS = 43_200_000;

export const NO_TRIAL = 'Its agent lacks MESHWARDEN-MIB, so no trial is possible: it cannot undo a change by itself.';

export function planFor(
  { settings, trial }: Snapshot,
  orders: readonly Order[],
  options: { allowWithoutTrial: boolean; slowestNeighborMs: number } = {
    allowWithoutTrial: true,
    slowestNeighborMs: 0,
  },
): Plan {
  let edits: Edit[] = [];
  let problem: string | undefined;
  try {
    edits = orders.flatMap((order) => editsOf(settings, order));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problem = sentence(error.message);
  }
  const { settings: after, fault } = preview(settings, edits);
  const isExact = trial !== undefined && !edits.some(([{ source }, wish]) => wish === 'file' && source !== 'file');
  const conflict = fault && describeFault(fault, after, edits);
  const risk = riskOf(settings, after, options.slowestNeighborMs);
  if (isExact) problem ??= conflict;
  if (risk.biteMs > LONGEST_BITE_MS) problem ??= `Its effect would take over ${showTime(LONGEST_BITE_MS)} to show.`;
  if (!trial) problem ??= problemWithoutTrial(orders, options.allowWithoutTrial);
  return {
    edits,
    after,
    differences: differencesBetween(settings, after, edits),
    isExact,
    conflict,
    problem,
    biteMs: risk.biteMs,
    endangersOthers: risk.endangersOthers || !isExact,
  };
}

export function differencesBetween(
  before: readonly Setting[],
  after: readonly Setting[],
  edits: readonly Edit[],
): Difference[] {
  return before.flatMap((old) => {
    const now = after.find(({ name, ifIndex }) => name === old.name && ifIndex === old.ifIndex);
    if (!now || (now.value === old.value && now.source === old.source)) return [];
    return {
      parameter: publicName(old.name),
      interface: old.interfaceName ?? null,
      old: old.value,
      oldSource: old.source,
      new: now.value,
      newSource: now.source,
      dependent: !edits.some(([setting]) => setting === old),
    };
  });
}

/** With the new values as the router shows them. They may differ from the plan where its file has a say. */
export function asFound(differences: readonly Difference[], settings: readonly Setting[]): Difference[] {
  return differences.map((difference) => {
    const found = settings.find(
      ({ name, interfaceName }) =>
        publicName(name) === difference.parameter && (interfaceName ?? null) === difference.interface,
    );
    return found ? { ...difference, new: found.value, newSource: found.source } : difference;
  });
}

/** Whether the router has all that was ordered. */
export function fulfils(settings: readonly Setting[], orders: readonly Order[]): boolean {
  return orders.every((order) =>
    settings
      .filter((setting) =>
        covers(order, { parameter: publicName(setting.name), interface: setting.interfaceName ?? null }),
      )
      .every(({ value, source }) => {
        if (typeof order.wish === 'string') return source === order.wish || (order.wish === 'file' && source !== 'set');
        return source === 'set' && Math.abs(Number(value) - Number(order.wish)) < 1e-5;
      }),
  );
}

export function covers(order: Order, other: Pick<Order, 'parameter' | 'interface'>): boolean {
  return order.parameter === other.parameter && (order.interface === null || order.interface === other.interface);
}

/** What is left of the orders beside `later` ones. One for all interfaces is split if those name some of them. */
export function ordersLeft(settings: readonly Setting[], orders: readonly Order[], later: readonly Order[]): Order[] {
  const split = (order: Order): Order[] =>
    settings
      .filter(({ name }) => publicName(name) === order.parameter)
      .map(({ interfaceName }) => ({ ...order, interface: interfaceName ?? null }));
  return orders
    .flatMap((order) =>
      order.interface === null && later.some((other) => covers(order, other)) ? split(order) : order,
    )
    .filter((order) => !later.some((other) => covers(other, order)));
}

/** Dependent parameters go back by themselves. */
export function ordersToUndo(differences: readonly Difference[]): Order[] {
  return differences
    .filter(({ dependent }) => !dependent)
    .map(({ parameter, interface: name, old, oldSource, new: value, newSource }) => ({
      parameter,
      interface: name,
      wish: oldSource === 'set' ? old : oldSource,
      expected: newSource === 'set' ? value : newSource,
    }));
}

export function slowestNeighborMs({ store }: Context, routerId: number): number {
  const interfaces = store.sightings.peersOf(routerId).flatMap((id) => store.routers.interfacesOf(id));
  return Math.max(Number(infoOf('helloInterval').default), ...interfaces.map(({ helloIntervalMs }) => helloIntervalMs));
}

function editsOf(settings: readonly Setting[], order: Order): Edit[] {
  const { parameter, wish, expected } = order;
  const edits = editsFor(settings, new Map([[internalName(parameter), wish]]), order.interface ?? undefined);
  const moved = edits
    .map(([{ value, source }]) => (source === 'set' ? value : source))
    .find((present) => present !== expected && present !== wish);
  if (expected === undefined || moved === undefined) return edits;
  throw new InputError(`${infoOf(parameter).rfcName} has since been set to ${showValue(parameter, moved)}`);
}

/** The router itself holds a lone HELLO_INTERVAL to its hold time, so that needs no leave. */
function problemWithoutTrial(orders: readonly Order[], isAllowed: boolean): string | undefined {
  if (orders.some(({ wish }) => typeof wish === 'string'))
    return 'Its agent lacks MESHWARDEN-MIB, so it takes only values.';
  if (isAllowed || orders.every(({ parameter }) => parameter === 'helloInterval')) return undefined;
  return `${NO_TRIAL} Give allowWithoutTrial to change it all the same.`;
}

function describeFault(fault: ParameterFault, after: readonly Setting[], edits: readonly Edit[]): string {
  const message = fault.message.replace(/(\d+) ms/g, (_all, ms: string) => showTime(Number(ms)));
  const place = fault.interfaceName === undefined ? '' : `on ${fault.interfaceName}, `;
  const pinned = after.find(
    ({ name, interfaceName, source }) =>
      fault.parameters.includes(name) &&
      interfaceName === fault.interfaceName &&
      source !== 'formula' &&
      !edits.some(([setting]) => setting.name === name),
  );
  const hint = pinned
    ? ` That conflicts with the router’s own ${infoOf(publicName(pinned.name)).rfcName}: change it too.`
    : '';
  return sentence(place + message) + hint;
}

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}
