/** The answer of olsrd's jsoninfo plugin. It lists no nodes, and each link once from each end. */
import type { Draft } from '../draft.ts';
import type { Json } from '../json.ts';
import { lossOfEtx, lossOfQuality } from '../loss.ts';

/** Old versions print ETX in fixed point, new ones as it is. */
const ETX_UNIT = 1024;

export function readJsoninfo(document: Json, draft: Draft): void {
  for (const edge of document.get('topology').objects()) {
    const source = edge.get('lastHopIP').id();
    const target = edge.get('destinationIP').id();
    for (const id of [source, target]) if (!draft.hasNode(id)) draft.addNode({ id });

    // LQ is how well the last hop hears the destination; NLQ is how well it is heard.
    const lq = edge.get('linkQuality').numberUpTo(1);
    const nlq = edge.get('neighborLinkQuality').numberUpTo(1);
    if (lq !== undefined && nlq !== undefined) {
      draft.addLink({ source, target, lossOut: lossOfQuality(nlq), lossIn: lossOfQuality(lq), isOneEnd: true });
    } else {
      const cost = edge.get('tcEdgeCost').numberUpTo(Infinity) ?? 1;
      draft.addLink({ source, target, lossOut: lossOfEtx(cost >= ETX_UNIT ? cost / ETX_UNIT : cost), isOneEnd: true });
    }
  }
}
