/** Lab routers that misbehave as in chapter 11 of Herberg's thesis. Each is an ordinary router with one more extension. */
import type { Extension } from '../../agent/extensions/extension.ts';
import { LOCAL_IF, OTHER_IF, OTHER_NEIGHB, octetTlv, SYMMETRIC } from '../../agent/nhdp/tlvs.ts';
import { MINIMUM_METRIC, metricTlvs, NBR_ADDR_TYPE, ORIGINATOR, ROUTABLE } from '../../agent/olsrv2/tlvs.ts';
import type { Router } from '../../agent/router.ts';
import type { Tlv } from '../../agent/wire/message.ts';
import type { Address, Family } from '../../core/address.ts';
import { after } from '../../core/clock.ts';
import { type Mesh, RADIO } from '../mesh.ts';

/** §11.6.1: it lists the victim's address as one of its own. */
export function identitySpoofer(victim: Address): Extension {
  return {
    start({ router }): void {
      router.stacks[victim.family as Family].nhdp.extensions.push({
        extend: ({ local }) => local.push({ address: victim, tlvs: [octetTlv(LOCAL_IF, OTHER_IF)] }),
      });
    },
  };
}

/** §11.4.1.2 and §11.6.2: its HELLOs and TCs tell of a perfect link to the victim. `proof` goes with that address. */
export function linkSpoofer(victim: Address, proof: () => readonly Tlv[] = () => []): Extension {
  const entry = ({ parameters }: Router, role: Tlv): { address: Address; tlvs: Tlv[] } => {
    const metrics = metricTlvs({ neighborIn: MINIMUM_METRIC, neighborOut: MINIMUM_METRIC }, parameters.linkMetricType);
    return { address: victim, tlvs: [role, ...metrics, ...proof()] };
  };
  return {
    start({ router }): void {
      const { nhdp, olsrv2 } = router.stacks[victim.family as Family];
      nhdp.extensions.push({ extend: ({ listed }) => listed.push(entry(router, octetTlv(OTHER_NEIGHB, SYMMETRIC))) });
      olsrv2.extensions.push({
        extend: ({ addresses }) => addresses.push(entry(router, octetTlv(NBR_ADDR_TYPE, ORIGINATOR | ROUTABLE))),
      });
    },
  };
}

/** §11.7: all that `speaker` sends from now on, `listener` hears again after `delayMs`. Returns what ends the recording. */
export function replay(mesh: Mesh, speaker: Address, listener: Address, delayMs: number): () => void {
  return mesh.medium.tap.on((octets, source) => {
    if (source !== speaker) return;
    after(mesh.clock, delayMs, () => {
      if (mesh.isRunning(listener)) mesh.router(listener).receive(RADIO.index, source, octets);
    });
  });
}
