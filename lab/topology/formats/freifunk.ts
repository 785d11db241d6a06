/** meshviewer.json, and meshnet-lab's graphs, which are made from it and keep its links. */
import type { Draft } from '../draft.ts';
import type { Json } from '../json.ts';
import { lossOfQuality } from '../loss.ts';

export function readMeshviewer(document: Json, draft: Draft): void {
  for (const node of document.get('nodes').objects()) {
    const location = node.get('location');
    draft.addNode({
      id: node.get('node_id').id(),
      name: node.get('hostname').text(),
      location: draft.location(location.get('latitude'), location.get('longitude')),
    });
  }
  readLinks(document, draft);
}

export function readMeshnetLab(document: Json, draft: Draft): void {
  const nodes = document.get('nodes');
  for (const node of nodes.isPresent ? nodes.objects() : []) {
    draft.addNode({
      id: node.get('id').id(),
      name: node.getAny('name', 'label').text(),
      location: draft.location(node.get('x'), node.get('y')),
    });
  }
  readLinks(document, draft);
}

/** Each end's TQ says how well its own broadcasts reach the other. A tunnel has none, and loses nothing. */
function readLinks(document: Json, draft: Draft): void {
  const listsNodes = document.get('nodes').isPresent;
  for (const link of document.get('links').objects()) {
    const source = link.get('source').id();
    const target = link.get('target').id();
    for (const id of [source, target]) if (!listsNodes && !draft.hasNode(id)) draft.addNode({ id });
    const sourceTq = link.get('source_tq').numberUpTo(1);
    const targetTq = link.get('target_tq').numberUpTo(1);
    draft.addLink({
      source,
      target,
      lossOut: lossOfQuality(sourceTq ?? targetTq ?? 1),
      lossIn: lossOfQuality(targetTq ?? sourceTq ?? 1),
    });
  }
}
