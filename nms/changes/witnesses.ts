/** The other routers that a change could cut off, and whether they are still within reach. */
import { Address } from '../../core/address.ts';
import { familyOf } from '../../mibs/conventions.ts';
import { olsrv2TibRoutingSetDist, olsrv2TibRoutingSetTable } from '../../mibs/olsrv2/index.ts';
import { encodeIndex } from '../../mibs/row-index.ts';
import { sysUpTime } from '../../mibs/snmpv2.ts';
import { getValues } from '../../snmp/client/read.ts';
import type { Context } from '../context.ts';
import type { Contacts } from '../polling/contacts.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';
import { graphOf, hopsFrom, seedIds } from './graph.ts';
import { explain, mapPooled } from './jobs.ts';

/** Besides the neighbors, which all count. */
const MOST_FURTHER_WITNESSES = 48;

export class Witnesses {
  readonly #context: Context;
  readonly #contacts: Contacts;

  constructor(context: Context, contacts: Contacts) {
    this.#context = context;
    this.#contacts = contacts;
  }

  /**
   * A neighbor counts even if the map shows another way to it, since that way may lead through a router that does not
   * relay. One that is silent already does not count, unless another trial may be the reason.
   */
  async chooseFor(routerId: number): Promise<number[]> {
    const { store } = this.#context;
    const guarded = store.trials.witnesses();
    const graph = graphOf(store.links.all());
    const otherwise = hopsFrom(graph, seedIds(this.#context), routerId);
    const around = [...hopsFrom(graph, [routerId])];
    const neighbors = around.filter(([, hops]) => hops === 1);
    const further = around.filter(([id, hops]) => hops === 2 || (hops > 2 && !otherwise.has(id)));
    const stride = Math.ceil(further.length / MOST_FURTHER_WITNESSES);
    const ids = [...neighbors, ...further.filter((_one, position) => position % stride === 0)].map(([id]) => id);
    const candidates = ids.filter((id) => guarded.has(id) || store.routers.byId(id)?.state !== 'unreachable');
    const silent = await this.missing(candidates.filter((id) => !guarded.has(id)));
    return candidates.filter((id) => !silent.some((router) => router.id === id));
  }

  async missing(ids: readonly number[]): Promise<RouterRecord[]> {
    const routers = ids.flatMap((id) => this.#context.store.routers.byId(id) ?? []);
    const reached = await mapPooled(routers, (router) => this.#isWithinReach(router));
    return routers.filter((_router, position) => !reached[position]);
  }

  /** A router without an agent is within reach if a seed has a route to it. */
  async #isWithinReach(router: RouterRecord): Promise<boolean> {
    if (router.lastPollMs !== null) {
      return this.#ask(async () => Boolean(await getValues(this.#contacts.targetOf(router), { sysUpTime })));
    }
    const address = Address.parse(router.address);
    const index = encodeIndex(olsrv2TibRoutingSetTable, [familyOf(address), address, address.prefixLength]);
    for (const seed of seedIds(this.#context).flatMap((id) => this.#context.store.routers.byId(id) ?? [])) {
      const hasRoute = async (): Promise<boolean> => {
        const { rows } = await getValues(this.#contacts.targetOf(seed), {}, { hops: olsrv2TibRoutingSetDist }, [index]);
        return rows[0]?.hops !== undefined;
      };
      if (seed.state === 'up' && (await this.#ask(hasRoute))) return true;
    }
    return false;
  }

  #ask(question: () => Promise<boolean>): Promise<boolean> {
    return question().catch((error: unknown) => !explain(error));
  }
}
