import type { Endpoint } from '../../core/datagram.ts';
import type { PduType } from '../codec/pdu.ts';
import type { EngineIdentity } from '../engine/identity.ts';
import { checkCredentials } from '../usm/keys.ts';
import { communityDialogue, type Dialogue, UsmDialogue, type UsmPeer } from './dialogue.ts';
import { Exchange, type Outcome, type Path, type Request } from './exchange.ts';
import type { Requester } from './requester.ts';
import type { SetOptions, TargetOptions, TargetTraffic } from './types.ts';

/** Another engine, to which confirmed PDUs go. It calls back, so that it works under a clock that never yields. */
export class Peer implements Path {
  readonly requester: Requester;
  readonly endpoint: Endpoint;
  readonly traffic: TargetTraffic = { datagramsSent: 0, datagramsReceived: 0, octetsSent: 0, octetsReceived: 0 };
  readonly #timeoutMs: number;
  readonly #retries: number;
  readonly #usm: UsmPeer | undefined;
  readonly #newDialogue: (type: PduType, engineId: Uint8Array | undefined) => Dialogue;

  constructor(requester: Requester, options: TargetOptions, contextEngineId?: Uint8Array) {
    const { credentials, endpoint } = options;
    this.requester = requester;
    this.endpoint = { address: endpoint.address.host, port: endpoint.port };
    this.#timeoutMs = options.timeoutMs ?? 2000;
    this.#retries = options.retries ?? 2;
    if ('community' in credentials) {
      const dialogue = communityDialogue(credentials.community);
      this.#newDialogue = () => dialogue;
    } else {
      checkCredentials(credentials);
      const usm = { credentials, clock: requester.clock, contextEngineId, engine: undefined };
      this.#usm = usm;
      this.#newDialogue = (type, engineId) => new UsmDialogue(usm, type, engineId);
    }
  }

  get engine(): EngineIdentity | undefined {
    const engine = this.#usm?.engine;
    return engine && { id: engine.id, boots: engine.time.boots };
  }

  request(request: Request, options: SetOptions, done: (outcome: Outcome) => void): void {
    const { timeoutMs = this.#timeoutMs, retries = this.#retries, engineId } = options;
    new Exchange(this, this.#newDialogue(request.type, engineId), request, { timeoutMs, retries }, done).transmit();
  }
}
