/** NetJSON's NetworkGraph and NetworkCollection, with the properties that olsrd2, netdiff and we ourselves add. */
import { InputError } from '../../../core/errors.ts';
import { quote } from '../../../core/text.ts';
import type { Draft, LinkEntry } from '../draft.ts';
import type { Json } from '../json.ts';
import { etxOf, lossOfDat, lossOfEtx, lossOfQuality } from '../loss.ts';
import type { Topology } from '../topology.ts';

type Losses = Omit<LinkEntry, 'source' | 'target'>;

/** The lab runs one graph. olsrd2 lists the same mesh once per family, and does not pair up its distant routers. */
export function readNetworkCollection(document: Json, draft: Draft): void {
  const collection = document.get('collection');
  const sizeOf = (graph: Json): number => [...graph.get('nodes').objects()].filter((node) => !isPrefix(node)).length;
  const [largest, ...others] = [...collection.objects()]
    .filter((member) => member.get('type').value === 'NetworkGraph')
    .map((graph) => ({ graph, size: sizeOf(graph) }))
    .sort((first, second) => second.size - first.size);
  if (!largest) throw new InputError(`${collection.path}: holds no NetworkGraph`);
  for (const { graph } of others) {
    const name = graph.getAny('topology_id', 'label').text();
    draft.warnings.add('only the graph with the most routers is read; left out', name ? quote(name) : graph.path);
  }
  readNetworkGraph(largest.graph, draft);
}

export function readNetworkGraph(graph: Json, draft: Draft): void {
  draft.label = graph.get('label').text() ?? draft.label;
  const prefixes = new Set<string>();
  for (const node of graph.get('nodes').objects()) {
    if (isPrefix(node)) prefixes.add(node.get('id').id());
    else readNode(node, draft);
  }
  const metric = graph.get('metric').text();
  for (const link of graph.get('links').objects()) {
    const source = link.get('source').id();
    const target = link.get('target').id();
    if (prefixes.has(source) || prefixes.has(target)) continue;
    const losses = statedLosses(link.get('properties')) ?? lossesOfCost(link, metric);
    if (!losses) {
      const scale = metric ? `in the metric ${quote(metric)}` : 'without a metric such as "ETX"';
      const cause = link.get('cost').isPresent ? scale : 'that are missing';
      draft.warnings.add(`costs ${cause} do not tell the loss, so these links get none`, link.path);
    }
    draft.addLink({ source, target, lossOut: 0, ...losses });
  }
}

/** olsrd2 lists attached networks among the nodes. */
function isPrefix(node: Json): boolean {
  const properties = node.get('properties');
  return properties.get('router_addr').isPresent && /^(attached|lan)$/.test(properties.get('type').text() ?? '');
}

function readNode(node: Json, draft: Draft): void {
  const properties = node.get('properties');
  const location = (node.get('location').isObject ? node : properties).get('location');
  const position = location.isObject ? location : properties;
  const local = node.get('local_addresses');
  draft.addNode({
    id: node.get('id').id(),
    name: node.get('label').text() ?? node.get('name').text() ?? properties.getAny('name', 'hostname').text(),
    location: draft.location(position.getAny('lat', 'latitude'), position.getAny('lng', 'lon', 'longitude')),
    addresses: [properties.get('router_addr'), ...(local.isList ? local.items() : [])].flatMap((at) => at.text() ?? []),
  });
}

function statedLosses(properties: Json): Losses | undefined {
  const pair = (out: string, back: string): [number, number] | undefined => {
    const [first, second] = [out, back].map((key) => properties.get(key).numberUpTo(1));
    return first === undefined || second === undefined ? undefined : [first, second];
  };
  const losses =
    pair('loss_to_target', 'loss_to_source') ?? pair('neighbor_link_quality', 'link_quality')?.map(lossOfQuality);
  return losses && { lossOut: losses[0] as number, lossIn: losses[1] };
}

function lossesOfCost(link: Json, metric = ''): Losses | undefined {
  const cost = link.get('cost').numberUpTo(Infinity);
  if (cost === undefined) return metric ? undefined : { lossOut: 0 };
  if (/etx/i.test(metric)) return { lossOut: lossOfEtx(cost) };
  if (/^(tq|lq)$/i.test(metric) && cost <= 1) return { lossOut: lossOfQuality(cost) };
  if (/(^|[^a-z])dat($|[^a-z])/i.test(metric)) {
    const inCost = link.get('properties').get('in_cost').numberUpTo(Infinity);
    return { lossOut: lossOfDat(cost), lossIn: inCost === undefined ? undefined : lossOfDat(inCost), isOneEnd: true };
  }
  return cost === 1 ? { lossOut: 0 } : undefined;
}

/** ETX is for other programs. The properties hold what ETX cannot, so that the graph reads back the same. */
export function toNetworkGraph({ label, nodes, links }: Topology): object {
  return {
    type: 'NetworkGraph',
    label,
    protocol: 'static',
    version: null,
    metric: 'ETX',
    nodes: nodes.map(({ id, name, address, location }) => ({
      id,
      label: name,
      local_addresses: [address.toString()],
      ...(location && { properties: { location: { lat: location.latitude, lng: location.longitude } } }),
    })),
    links: links.map((link) => ({
      source: link.a,
      target: link.b,
      cost: Number(etxOf(link).toPrecision(5)),
      properties: { loss_to_target: link.lossAToB, loss_to_source: link.lossBToA },
    })),
  };
}
