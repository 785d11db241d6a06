/** The command generator (RFC 3413 §3.1). All of its time is the clock's, and it opens no socket. */
import type { Clock } from '../../core/clock.ts';
import { type Endpoint, formatEndpoint } from '../../core/datagram.ts';
import type { PduType } from '../codec/pdu.ts';
import { MAX_INT32 } from '../codec/tags.ts';
import { decodeVarbinds, encodeVarbinds } from '../codec/varbinds.ts';
import { formatOid, type Oid, sameOid } from '../oid.ts';
import { ERROR_STATUSES, NULL, type Varbind } from '../value.ts';
import { SnmpError } from './error.ts';
import type { Outcome } from './exchange.ts';
import { Peer } from './peer.ts';
import { Requester, type Sockets } from './requester.ts';
import type {
  BulkOptions,
  Patience,
  SetOptions,
  SnmpTarget,
  TargetOptions,
  TargetTraffic,
  WalkOptions,
  WalkRow,
} from './types.ts';
import { walk } from './walk.ts';

export interface ClientOptions {
  readonly clock: Clock;
  /** The client becomes their receiver. Their owner closes them. */
  readonly sockets: Sockets;
}

export class SnmpClient {
  readonly #requester: Requester;

  constructor({ clock, sockets }: ClientOptions) {
    this.#requester = new Requester(clock, sockets);
    for (const socket of new Set(Object.values(sockets))) if (socket) this.#requester.listen(socket);
  }

  /** Sends nothing yet. Throws an InputError if the credentials cannot be right. */
  target(options: TargetOptions): SnmpTarget {
    return new Target(new Peer(this.#requester, options));
  }

  /** Fails every request, now and later, with `closed`. No timer is left. */
  close(): void {
    this.#requester.close();
  }
}

const withoutValues = (oids: readonly Oid[]): Varbind[] => oids.map((oid) => ({ oid, value: NULL }));
const toCount = (value: number): number => Math.min(MAX_INT32, Math.max(0, Math.floor(value) || 0));

class Target implements SnmpTarget {
  readonly endpoint: Endpoint;
  readonly traffic: Readonly<TargetTraffic>;
  readonly #peer: Peer;

  constructor(peer: Peer) {
    this.endpoint = peer.endpoint;
    this.traffic = peer.traffic;
    this.#peer = peer;
  }

  get engine(): SnmpTarget['engine'] {
    return this.#peer.engine;
  }

  get(oids: readonly Oid[], patience: Patience = {}): Promise<Varbind[]> {
    return this.#requestEach('get', withoutValues(oids), patience);
  }

  set(varbinds: readonly Varbind[], options: SetOptions = {}): Promise<Varbind[]> {
    return this.#requestEach('set', varbinds, options);
  }

  async getBulk(oids: readonly Oid[], options: BulkOptions): Promise<Varbind[]> {
    const nonRepeaters = Math.min(oids.length, toCount(options.nonRepeaters ?? 0));
    const repetitions = toCount(options.maxRepetitions);
    const answer = await this.#request('getBulk', withoutValues(oids), options, nonRepeaters, repetitions);
    if (answer.length > nonRepeaters + repetitions * (oids.length - nonRepeaters)) {
      throw this.#broken('sent more varbinds than were asked for');
    }
    return answer;
  }

  walk(columns: readonly Oid[], options: WalkOptions = {}): Promise<WalkRow[]> {
    return walk(this, columns, options);
  }

  async #requestEach(type: PduType, asked: readonly Varbind[], options: SetOptions): Promise<Varbind[]> {
    const answer = await this.#request(type, asked, options, 0, 0);
    if (answer.length !== asked.length || !answer.every(({ oid }, at) => sameOid(oid, asked[at]?.oid ?? []))) {
      throw this.#broken('answered for other objects than were asked for');
    }
    return answer;
  }

  async #request(
    type: PduType,
    asked: readonly Varbind[],
    options: SetOptions,
    errorStatus: number,
    errorIndex: number,
  ): Promise<Varbind[]> {
    const request = { type, errorStatus, errorIndex, list: encodeVarbinds(asked) };
    const outcome = await new Promise<Outcome>((resolve) => this.#peer.request(request, options, resolve));
    if (outcome instanceof SnmpError) throw outcome;
    const status = ERROR_STATUSES[outcome.errorStatus];
    if (!status) throw this.#broken(`sent the unknown error-status ${outcome.errorStatus}`);
    if (status !== 'noError') {
      const culprit = asked[outcome.errorIndex - 1];
      const subject = `${formatEndpoint(this.endpoint)} refused ${type}${culprit ? ` of ${formatOid(culprit.oid)}` : ''}`;
      throw new SnmpError('error-status', `${subject}: ${status}`, status, culprit ? outcome.errorIndex : 0);
    }
    const answer = decodeVarbinds(outcome.list);
    if (!answer) throw this.#broken('sent malformed varbinds');
    return answer;
  }

  #broken(cause: string): SnmpError {
    return new SnmpError('broken-agent', `${formatEndpoint(this.endpoint)} ${cause}`);
  }
}
