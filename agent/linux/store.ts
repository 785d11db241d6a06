/** The state folder, for a router that has to come up whatever has happened to its disk. */
import { renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../../core/errors.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { toHex } from '../../snmp/octets.ts';
import { type AgentState, memoryStore, type StateStore } from '../state.ts';
import { fileStore } from '../state-file.ts';
import { runIp } from './kernel/ip.ts';
import type { Log } from './log.ts';

/** A named network namespace is a router of its own, so it has a folder of its own. */
export async function defaultStateDir(): Promise<string> {
  const { STATE_DIRECTORY, XDG_STATE_HOME } = process.env;
  if (STATE_DIRECTORY) return STATE_DIRECTORY;
  const base = process.geteuid?.() === 0 ? '/var/lib' : XDG_STATE_HOME || join(homedir(), '.local/state');
  const [namespace] = (await runIp('netns', 'identify').catch(() => '')).split('\n');
  return join(base, 'meshwarden', namespace ? `agent-${namespace}` : 'agent');
}

/** Only the saving of what was SET may throw, so that the manager is told. */
export function forgivingStore(stateDir: string, log: Log): StateStore {
  const files = fileStore(stateDir);
  const atStart = memoryStore();
  const trySaving = (identity: AgentState['identity']): boolean => {
    try {
      files.save('identity', identity);
      return true;
    } catch (error) {
      log.remind('error', 'cannot save the state; routing goes on', { cause: messageOf(error) });
      return false;
    }
  };
  const tryLoading = <Part extends keyof AgentState>(part: Part): AgentState[Part] | undefined => {
    try {
      return files.load(part);
    } catch (error) {
      const keptAs = setAside(join(stateDir, `${part}.json`));
      log.write('error', 'starting without a state file that cannot be read', { cause: messageOf(error), keptAs });
      return undefined;
    }
  };

  const [identity, settings] = [tryLoading('identity'), tryLoading('settings')];
  if (settings) atStart.save('settings', settings);
  // A boot that cannot be counted would let recorded requests be played again (RFC 3414 §2.2), unless the id is new.
  if (identity)
    atStart.save('identity', trySaving(identity) ? identity : { ...identity, engineId: toHex(newEngineId()) });
  return {
    load: atStart.load,
    save(part, state) {
      if ('boots' in state) trySaving(state);
      else files.save(part, state);
    },
  };
}

function setAside(path: string): string | undefined {
  try {
    renameSync(path, `${path}.unreadable`);
    return `${path}.unreadable`;
  } catch {
    return undefined;
  }
}
