/** Turns a request into each router's orders and stage. */
import { InputError } from '../../core/errors.ts';
import { printable } from '../../core/text.ts';
import type { Context } from '../context.ts';
import type { ChangeRequest, ParameterSet } from '../http/api.ts';
import type { ChangeRecord, Intent } from '../store/changes/changes.ts';
import type { Assignment, Order } from '../store/changes/results.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { checkValue, infoOf, PUBLIC_NAMES, showValue } from './catalog.ts';
import { graphOf, hopsFrom, seedIds } from './graph.ts';
import { ordersToUndo } from './plan.ts';

export interface Draft {
  readonly intent: Intent;
  readonly assignments: readonly Assignment[];
  readonly reverts: number | null;
}

const MOST_WITHOUT_STAGES = 3;
const GROWING_STAGES = [1, 4, 16, 64, 256];
const RETRY_FOR_MS = 120_000;

const WAITING = { state: 'waiting', message: 'It waits for its turn.' } as const;
const SILENT = { state: 'skipped', message: 'It was unreachable, so it was left out.' } as const;

/** `find` throws for an address that is no router's. */
export function draftChange(
  context: Context,
  request: ChangeRequest,
  by: string,
  find: (address: string) => RouterRecord,
): Draft {
  const named = request.routers === 'all' ? farthestFirst(context) : request.routers.map(find);
  const routers = [...new Map(named.map((router) => [router.id, router])).values()];
  const own = new Map<number, ParameterSet>();
  checkSet('set', request.set);
  for (const [address, set] of Object.entries(request.perRouter ?? {})) {
    const { id } = find(address);
    if (!routers.some((router) => router.id === id))
      throw new InputError(`perRouter names ${address}, but routers does not.`);
    checkSet(`perRouter.${address}`, set);
    own.set(id, { ...own.get(id), ...set });
  }
  const ordersOf = ({ id, name }: RouterRecord): Order[] => {
    const orders = ordersFor({ ...request.set, ...own.get(id) }, request.interface);
    if (orders.length === 0) throw new InputError(`set names no parameter for ${name}.`);
    return orders;
  };
  const isSilent = ({ state }: RouterRecord): boolean => request.routers === 'all' && state !== 'up';
  const chosen = routers
    .filter((router) => !isSilent(router))
    .map((router) => ({ routerId: router.id, orders: ordersOf(router) }));
  if (chosen.length === 0) throw new InputError('No router answers, so there is none to change.');
  const allOrders = chosen.flatMap(({ orders }) => orders);
  if (request.interface !== undefined && allOrders.every((order) => order.interface === null)) {
    throw new InputError('interface is given, but these parameters belong to the whole router.');
  }
  const leftOut = routers.filter(isSilent).map(({ id }) => ({ routerId: id, orders: [], stage: 1, ...SILENT }));
  return {
    intent: {
      by,
      note: printable(request.note ?? '') || null,
      set: request.set,
      interface: request.interface ?? null,
      summary: summarize(allOrders),
      retryForMs: request.retryForMs ?? (chosen.length > 1 ? RETRY_FOR_MS : 0),
      allowWithoutTrial: request.allowWithoutTrial ?? false,
    },
    assignments: [...inStages(chosen, request.stages), ...leftOut],
    reverts: null,
  };
}

/** In the reverse order, on the routers that have the change. Undefined if none has. */
export function draftRevert({ store }: Context, change: ChangeRecord, by: string): Draft | undefined {
  const chosen = store.changeResults
    .of(change.id)
    .filter(({ state }) => ['sent', 'trial', 'confirmed', 'unknown'].includes(state))
    .map(({ routerId, differences }) => ({ routerId, orders: ordersToUndo(differences) }))
    .filter(({ orders }) => orders.length > 0)
    .reverse();
  if (chosen.length === 0) return undefined;
  return {
    intent: {
      by,
      note: null,
      set: {},
      interface: change.interface,
      summary: summarize(chosen.flatMap(({ orders }) => orders)),
      retryForMs: change.retryForMs,
      allowWithoutTrial: change.allowWithoutTrial,
    },
    assignments: inStages(chosen),
    reverts: change.id,
  };
}

export function ordersFor(set: ParameterSet, interfaceName?: string): Order[] {
  return PUBLIC_NAMES.flatMap((parameter) => {
    const wish = set[parameter];
    const place = infoOf(parameter).scope === 'interface' ? interfaceName : undefined;
    return wish === undefined ? [] : { parameter, interface: place ?? null, wish };
  });
}

function checkSet(place: string, set: ParameterSet): void {
  for (const { parameter, wish } of ordersFor(set)) {
    if (typeof wish !== 'string') checkValue(`${place}.${parameter}`, parameter, wish);
  }
}

/** So a change that goes wrong first meets a router that few others depend on. */
function farthestFirst(context: Context): RouterRecord[] {
  const { routers, links } = context.store;
  const hops = hopsFrom(graphOf(links.all()), seedIds(context));
  const managed = routers.all().filter(({ state }) => state !== 'unmanaged');
  return managed.sort((a, b) => (hops.get(b.id) ?? 0) - (hops.get(a.id) ?? 0));
}

function inStages(chosen: readonly Pick<Assignment, 'routerId' | 'orders'>[], given?: readonly number[]): Assignment[] {
  const sizes = given ?? (chosen.length > MOST_WITHOUT_STAGES ? GROWING_STAGES : [MOST_WITHOUT_STAGES]);
  let [stage, room] = [0, 0];
  return chosen.map((one) => {
    if (room === 0) room = sizes[Math.min(stage++, sizes.length - 1)] ?? 1;
    room--;
    return { ...one, stage, ...WAITING };
  });
}

function summarize(orders: readonly Order[]): string {
  const parts = PUBLIC_NAMES.flatMap((name) => {
    const wishes = new Set(orders.filter(({ parameter }) => parameter === name).map(({ wish }) => wish));
    const [first] = wishes;
    if (first === undefined) return [];
    return `${infoOf(name).rfcName} to ${wishes.size > 1 ? 'each router’s own value' : showValue(name, first)}`;
  });
  return parts.join(', ');
}
