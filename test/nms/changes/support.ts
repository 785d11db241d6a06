import { Address } from '../../../core/address.ts';
import { interfaceParameters, routerParameters } from '../../../core/parameters.ts';
import type { Topology } from '../../../lab/topology/topology.ts';
import type { Change } from '../../../nms/http/api.ts';
import type { SettingsInput } from '../../../nms/settings.ts';
import { at, meshOf, startLab } from '../../support/lab.ts';
import { SECOND, TOKEN, watch } from '../support.ts';
import { operate } from './operator.ts';

/** A lab mesh whose routers the NMS has found. Router 1 is the home router of a described one. */
export async function manage(mesh: string | Topology, settings: Partial<SettingsInput> = {}) {
  const lab = typeof mesh === 'string' ? startLab(meshOf(mesh), { home: at(1) }) : startLab(mesh);
  lab.clock.runFor(15 * SECOND);
  const start = async (more: Partial<SettingsInput>) => {
    const nms = await watch(lab, { pollIntervalMs: 20 * SECOND, ...settings, ...more });
    return { nms, ...operate(nms, lab.clock, TOKEN) };
  };
  const first = await start({});
  await first.nms.run(25 * SECOND);
  return {
    ...lab,
    ...first,
    lab,
    run: first.nms.run,
    /** Another NMS on the same data, once the first has stopped. */
    restart: (dataDir = first.nms.dataDir) => start({ dataDir }),
    /** What the router itself runs with, not what its agent says. */
    actual(router: number | Address) {
      const { parameters } = lab.mesh.router(router instanceof Address ? router : at(router)).config;
      return { ...interfaceParameters(parameters, 'wlan0'), ...routerParameters(parameters, ['wlan0']) };
    },
  };
}

export const statesOf = ({ results }: Change) => results.map(({ state }) => state);
