/** The manager of the thesis's §9.9.1: it asks one router after another for N_HOLD_TIME, round after round. */
import type { Address } from '../../core/address.ts';
import { nhdpNHoldTime } from '../../mibs/nhdp/index.ts';
import { SnmpError } from '../../snmp/client/error.ts';
import type { Outcome, Request } from '../../snmp/client/exchange.ts';
import { Peer } from '../../snmp/client/peer.ts';
import { Requester } from '../../snmp/client/requester.ts';
import { decodeVarbinds, encodeVarbinds } from '../../snmp/codec/varbinds.ts';
import type { Credentials } from '../../snmp/credentials.ts';
import { startsWith } from '../../snmp/oid.ts';
import { NULL } from '../../snmp/value.ts';
import { SNMP_PORT } from '../agents.ts';
import { airOctets } from '../airtime.ts';
import type { Mesh } from '../mesh.ts';
import type { Datagram } from '../network.ts';

export const FIRST_ROUND_MS = 10_000;
export const ROUND_MS = 25_000;
export const TIMEOUT_MS = 500;

export const QUESTION: Request = {
  type: 'getNext',
  errorStatus: 0,
  errorIndex: 0,
  list: encodeVarbinds([{ oid: nhdpNHoldTime.oid, value: NULL }]),
};

export interface Tally {
  /** Those that have been answered or have timed out. */
  requests: number;
  answered: number;
  /** Those that left the manager or an agent, each counted once. Engine discovery adds two. */
  messages: number;
  octets: number;
  /** Sums over the answered requests. The delay includes engine discovery, and the hops are those of the way there. */
  delayMs: number;
  hops: number;
}

export class Manager {
  readonly tally: Tally = { requests: 0, answered: 0, messages: 0, octets: 0, delayMs: 0, hops: 0 };
  readonly #mesh: Mesh;
  readonly #requester: Requester;
  readonly #peers: readonly Peer[];
  readonly #seen = new WeakSet<Datagram>();
  /** How far the latest request has gone. */
  #hops = 0;
  #roundMs = FIRST_ROUND_MS;

  /** It sits at the home router. The port tells its traffic from that of other managers. */
  constructor(mesh: Mesh, port: number, credentials: Credentials) {
    const socket = mesh.bind(mesh.home, port);
    const requester = new Requester(mesh.clock, { ipv4: socket });
    const peerAt = (address: Address): Peer =>
      new Peer(requester, { endpoint: { address, port: SNMP_PORT }, credentials, timeoutMs: TIMEOUT_MS, retries: 0 });
    requester.listen(socket);
    this.#mesh = mesh;
    this.#requester = requester;
    this.#peers = mesh.addresses.filter((address) => address !== mesh.home).map(peerAt);
    mesh.network.tap.on((datagram, packets, octets) => {
      const isRequest = datagram.from.port === port;
      if (isRequest || datagram.to.port === port) this.#count(datagram, isRequest, airOctets(packets, octets));
    });
    mesh.clock.at(this.#roundMs, () => this.#ask(0));
  }

  /** Returns the tally as it stands. A request that is still under way counts neither as answered nor as lost. */
  stop(): Tally {
    this.#requester.close();
    return { ...this.tally };
  }

  #ask(turn: number): void {
    const { clock } = this.#mesh;
    const peer = this.#peers[turn];
    if (!peer) {
      this.#roundMs += ROUND_MS;
      clock.at(this.#roundMs, () => this.#ask(0));
      return;
    }
    const askedMs = clock.now();
    peer.request(QUESTION, {}, (outcome) => {
      if (this.#requester.isClosed) return;
      this.tally.requests++;
      if (isAnswer(outcome)) {
        this.tally.answered++;
        this.tally.delayMs += clock.now() - askedMs;
        this.tally.hops += this.#hops;
      }
      this.#ask(turn + 1);
    });
  }

  #count(datagram: Datagram, isRequest: boolean, octets: number): void {
    const isNew = !this.#seen.has(datagram);
    this.#seen.add(datagram);
    if (isNew) this.tally.messages++;
    if (isRequest) this.#hops = isNew ? 1 : this.#hops + 1;
    this.tally.octets += octets;
  }
}

/** False for a timeout. Anything else than that or N_HOLD_TIME is our fault, and must not pass for a loss. */
function isAnswer(outcome: Outcome): boolean {
  if (outcome instanceof SnmpError) {
    if (outcome.kind === 'timeout') return false;
    throw outcome;
  }
  const [varbind] = decodeVarbinds(outcome.list) ?? [];
  if (outcome.errorStatus === 0 && varbind && startsWith(varbind.oid, nhdpNHoldTime.oid)) return true;
  throw new Error('an agent answered with something other than N_HOLD_TIME');
}
