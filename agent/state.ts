/** What an agent keeps across a restart. */
import type { SavedSettings } from './management/configuration/settings.ts';
import type { SequenceStart } from './olsrv2/sequence.ts';

/** Plain JSON, in two parts, so that an operator can discard what was SET and keep the router's identity. */
export interface AgentState {
  readonly identity: {
    /** In hex. */
    readonly engineId: string;
    readonly boots: number;
    readonly sequenceStart: SequenceStart;
  };
  readonly settings: SavedSettings & { readonly authenTrapsEnabled: boolean; readonly reports: unknown };
}

export interface StateStore {
  /** Undefined if the part was never saved. */
  load<Part extends keyof AgentState>(part: Part): AgentState[Part] | undefined;
  /** Once it has returned, the part survives a crash. If it throws, the earlier one does. */
  save<Part extends keyof AgentState>(part: Part, state: AgentState[Part]): void;
}

/** For the lab, where it outlives the agents that use it. */
export function memoryStore(): StateStore {
  const texts = new Map<keyof AgentState, string>();
  return {
    load(part) {
      const text = texts.get(part);
      return text === undefined ? undefined : JSON.parse(text);
    },
    save(part, state) {
      texts.set(part, JSON.stringify(state));
    },
  };
}
