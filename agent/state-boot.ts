/** Carries the numbers that must never repeat from one run of the agent to the next. */
import { messageOf } from '../core/errors.ts';
import { type Random, randomBelow } from '../core/random.ts';
import { MAX_INT32 } from '../snmp/codec/tags.ts';
import { type EngineIdentity, newEngineId } from '../snmp/engine/identity.ts';
import { toHex } from '../snmp/octets.ts';
import { SequenceNumbers, type SequenceStart } from './olsrv2/sequence.ts';
import type { StateStore } from './state.ts';

export interface Boot extends EngineIdentity {
  readonly sequenceNumbers: SequenceNumbers;
  /** To be called before the engine hears a datagram, or a recorded SET could be played again after a restart. */
  save(): void;
}

export interface BootOptions {
  readonly store: StateStore;
  readonly random: Random;
  readonly engineId: Uint8Array | undefined;
  warn(message: string): void;
}

export function nextBoot({ store, random, engineId, warn }: BootOptions): Boot {
  const saved = store.load('identity');
  const id = engineId ?? (saved ? Buffer.from(saved.engineId, 'hex') : newEngineId());
  const boots = Math.min(MAX_INT32, (saved?.boots ?? 0) + 1);
  const start = saved?.sequenceStart ?? { message: randomBelow(random, 0x10000), ansn: randomBelow(random, 0x10000) };
  const save = (sequenceStart: SequenceStart): void =>
    store.save('identity', { engineId: toHex(id), boots, sequenceStart });
  const sequenceNumbers = new SequenceNumbers(start, (next) => {
    // A full disk must not stop the routing. At worst, the TCs after a restart are ignored for T_HOLD_TIME.
    try {
      save(next);
    } catch (error) {
      warn(messageOf(error));
    }
  });
  return { id, boots, sequenceNumbers, save: () => save(start) };
}
