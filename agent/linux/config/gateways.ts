/** `attachedNetworks`' key `from`, `sourceSpecific` and `routeExchange`. docs/gateways.md describes them. */
import type { Address } from '../../../core/address.ts';
import type { ConfigNode, Field } from '../../../core/config.ts';
import * as field from '../../../core/config-fields.ts';
import type { ImportRule } from '../../extensions/route-exchange/rules.ts';
import { MOST_NETWORKS_PER_GATEWAY } from '../../extensions/source-specific/offers.ts';
import { carrierOf, type SourceNetwork } from '../../extensions/source-specific/tlvs.ts';
import { MAXIMUM_METRIC } from '../../olsrv2/tlvs.ts';
import type { AttachedNetwork } from '../../olsrv2/tuples.ts';
import { MAIN_TABLE, type RouteMark } from '../kernel/route-text.ts';

export interface GatewayConfig {
  readonly attachedNetworks: readonly AttachedNetwork[];
  /** What the router offers by source. Undefined if it does not route by source. */
  readonly sourceSpecific: readonly SourceNetwork[] | undefined;
  /** Undefined if it exchanges no routes. */
  readonly routeExchange: readonly ImportRule[] | undefined;
}

interface Typed extends Pick<GatewayConfig, 'routeExchange'> {
  readonly attachedNetworks: readonly (AttachedNetwork & { readonly from: Address | undefined })[];
  readonly sourceSpecific: boolean | undefined;
  readonly kernel: RouteMark;
  readonly watchOnly: boolean;
}

export const MAX_UINT32 = 2 ** 32 - 1;
const LOCAL_TABLE = 255;

/** As in iproute2's rt_protos. */
const PROTOCOLS = new Map(
  Object.entries({
    kernel: 2,
    boot: 3,
    static: 4,
    ra: 9,
    zebra: 11,
    bird: 12,
    dhcp: 16,
    babel: 42,
    bgp: 186,
    ospf: 188,
  }),
);

export const table: Field<number> = field.scalar(
  `main, or a number from 1 to ${MAX_UINT32} other than ${LOCAL_TABLE}`,
  (typed) => {
    const number = typed.toLowerCase() === 'main' ? MAIN_TABLE : Number(/^\d+$/.exec(typed)?.[0]);
    return number >= 1 && number <= MAX_UINT32 && number !== LOCAL_TABLE ? number : undefined;
  },
);

const routablePrefix = field.refine(field.prefix, (network, node) =>
  network.isRoutable ? network : node.fail(`is ${network}, which cannot be routed`),
);

const sourcePrefix = field.refine(routablePrefix, (source, node) => {
  if (source.family !== 'ipv6') node.fail('is IPv4, which Linux cannot route by source; only IPv6 takes from');
  return source.prefixLength > 0 ? source : node.fail(`is ${source}, which is every source; leave from out`);
});

const cost = {
  distance: field.optional(field.integer({ min: 0, max: 255 }), 1),
  metric: field.optional(field.integer({ min: 1, max: MAXIMUM_METRIC }), 1),
};

export const attachedNetworkFields = { network: routablePrefix, from: field.optional(sourcePrefix), ...cost };

const protocol = field.scalar(`a number from 1 to 255, or one of ${[...PROTOCOLS.keys()].join(', ')}`, (typed) => {
  const number = PROTOCOLS.get(typed.toLowerCase()) ?? Number(/^\d+$/.exec(typed)?.[0]);
  return number >= 1 && number <= 255 ? number : undefined;
});

const prefixes = field.list(field.prefix, { mayBeEmpty: true });

const rule: Field<ImportRule> = field.refine(
  field.group({
    protocol,
    table: field.optional(table, MAIN_TABLE),
    prefixes: field.optional(prefixes),
    except: prefixes,
    defaultRoute: field.optional(field.flag, false),
    ...cost,
  }),
  (typed, node) => {
    const given = node.entries().get('prefixes');
    // One that was left empty, perhaps by a template, must not let everything in.
    if (given?.isAbsent) given.fail('is empty; list some, or remove it to take every route');
    if (typed.prefixes?.length === 0 && !typed.defaultRoute) given?.fail('takes no route; list some, or remove it');
    return typed;
  },
);

export const routeExchangeFields: Field<ImportRule[] | undefined> = (node) => {
  if (node.isGroup) return field.group({ import: field.list(rule, { mayBeEmpty: true }) })(node).import;
  return field.optional(field.flag)(node) ? [] : undefined;
};

/** `childOf` finds a key of the file. */
export function gatewaysOf(typed: Typed, childOf: (key: string) => ConfigNode): GatewayConfig {
  const all = typed.attachedNetworks.map(({ from: source, ...plain }) => ({ plain, source }));
  const bySource = all.flatMap(({ plain, source }) => (source ? { ...plain, source } : []));
  checkNetworks(typed, childOf('attachedNetworks'));
  if (bySource.length > 0 && typed.sourceSpecific === false) {
    childOf('sourceSpecific').fail('is off, but an attached network has from; remove one of the two');
  }
  if (typed.routeExchange) checkExchange(typed, childOf('routeExchange'));
  return {
    attachedNetworks: all.flatMap(({ plain, source }) => (source ? [] : plain)),
    sourceSpecific: typed.sourceSpecific || bySource.length > 0 ? bySource : undefined,
    routeExchange: typed.routeExchange,
  };
}

function checkNetworks({ attachedNetworks }: Typed, list: ConfigNode): void {
  const metrics = new Map<Address, number>();
  const nodes = list.items();
  let count = 0;
  attachedNetworks.forEach((one, position) => {
    const { network, from: source, metric } = one;
    const node = nodes[position] ?? list;
    if (source && network.family !== 'ipv6') node.fail('has an IPv4 network, which Linux cannot route by source');
    if (source && ++count > MOST_NETWORKS_PER_GATEWAY) {
      node.fail(`is one too many; routers keep ${MOST_NETWORKS_PER_GATEWAY} networks with from for one gateway`);
    }
    const carrier = source ? carrierOf({ ...one, source }) : network;
    if ((metrics.get(carrier) ?? metric) !== metric) {
      node.fail(`shares ${carrier} with an earlier network, and a TC has one metric for it; give both the same metric`);
    }
    metrics.set(carrier, metric);
  });
}

function checkExchange({ routeExchange = [], kernel, watchOnly }: Typed, node: ConfigNode): void {
  if (watchOnly) node.fail('cannot be served with watchOnly; remove one of the two');
  if (kernel.metric === MAX_UINT32) node.fail('needs the kernel metric after kernel.metric too; lower that by one');
  const own = routeExchange.findIndex((one) => one.protocol === kernel.protocol && one.table === kernel.table);
  if (own >= 0) {
    (node.entries().get('import')?.items()[own] ?? node).fail(
      "would import the agent's own routes; choose another protocol",
    );
  }
}
