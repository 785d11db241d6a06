import { SequenceNumbers } from '../agent/olsrv2/sequence.ts';
import { Router } from '../agent/router.ts';
import { randomBelow } from '../core/random.ts';
import { Mesh, type MeshOptions, type Site } from './mesh.ts';

/** A mesh without SNMP agents, for work on the protocol. Only its sequence numbers survive a router's reboot. */
export function routerMesh(meshOptions: MeshOptions): Mesh {
  const kept = new Map<Site, SequenceNumbers>();
  return new Mesh(meshOptions, (site) => {
    const draw = (): number => randomBelow(site.options.random, 0x10000);
    const sequenceNumbers = kept.get(site) ?? new SequenceNumbers({ message: draw(), ansn: draw() });
    kept.set(site, sequenceNumbers);
    const router = new Router({
      ...site.options,
      sequenceNumbers,
      extensions: meshOptions.extensionsFor?.(site.node.address),
    });
    router.configure(site.config);
    return { router, stop: () => router.stop() };
  });
}
