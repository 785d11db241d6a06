import type { SnmpTarget } from '../../../snmp/client/types.ts';
import type { Oid } from '../../../snmp/oid.ts';
import type { SnmpValue, Varbind } from '../../../snmp/value.ts';

/** A target for one poll, whose first GET also asks for the riders. */
export class Carrier implements SnmpTarget {
  readonly #target: SnmpTarget;
  readonly #riders: readonly Oid[];
  #answers: readonly Varbind[] | undefined;

  constructor(target: SnmpTarget, riders: readonly Oid[]) {
    this.#target = target;
    this.#riders = riders;
  }

  get endpoint(): SnmpTarget['endpoint'] {
    return this.#target.endpoint;
  }

  get engine(): SnmpTarget['engine'] {
    return this.#target.engine;
  }

  get traffic(): SnmpTarget['traffic'] {
    return this.#target.traffic;
  }

  /** Undefined unless that very array was among the riders. */
  answerTo(rider: Oid): SnmpValue | undefined {
    return this.#answers?.[this.#riders.indexOf(rider)]?.value;
  }

  async get(...[oids, patience]: Parameters<SnmpTarget['get']>): ReturnType<SnmpTarget['get']> {
    if (this.#answers) return this.#target.get(oids, patience);
    const varbinds = await this.#target.get(oids.concat(this.#riders), patience);
    this.#answers = varbinds.splice(oids.length);
    return varbinds;
  }

  getBulk(...request: Parameters<SnmpTarget['getBulk']>): ReturnType<SnmpTarget['getBulk']> {
    return this.#target.getBulk(...request);
  }

  set(...request: Parameters<SnmpTarget['set']>): ReturnType<SnmpTarget['set']> {
    return this.#target.set(...request);
  }

  walk(...request: Parameters<SnmpTarget['walk']>): ReturnType<SnmpTarget['walk']> {
    return this.#target.walk(...request);
  }
}
