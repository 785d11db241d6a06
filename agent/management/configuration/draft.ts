/** One SET's changes to the configuration, which are judged together and take effect together. */
import { findParameterFault } from '../../../core/parameter-check.ts';
import type { ParameterName } from '../../../core/parameters.ts';
import type { MibObject, Oid } from '../../../mibs/define.ts';
import { type Drafted, SetRefusal, type SetRequest, type Undo } from '../../../snmp/tree/binding.ts';
import type { Configuration, Trial } from './configuration.ts';
import { type Overlaid, overlay } from './overlay.ts';
import { editParameters, type ParameterValues, type Settings } from './settings.ts';
import { checkTrialRequest, type TrialRequest } from './trial.ts';

interface WrittenParameter {
  readonly interfaceName: string | undefined;
  readonly name: ParameterName;
  readonly blame: MibObject | Oid;
}

export class Draft {
  /** To be written. */
  readonly settings: Settings;
  /** Rules that depend on several varbinds. Each may throw a SetRefusal. */
  readonly checks: ((result: Overlaid) => void)[] = [];
  /** Writes into tuples, which are not saved but which a trial takes back. */
  readonly effects: (() => Undo)[] = [];
  readonly #written: WrittenParameter[] = [];

  constructor(settings: Settings) {
    this.settings = structuredClone(settings);
  }

  /** Undefined forgets what was set. */
  setParameter(parameter: WrittenParameter, value: ParameterValues[ParameterName]): void {
    const parameters = editParameters(this.settings, parameter.interfaceName);
    if (value === undefined) delete parameters[parameter.name];
    else parameters[parameter.name] = value;
    this.#written.push(parameter);
  }

  check(result: Overlaid): void {
    for (const check of this.checks) check(result);
    for (const { name, blame } of this.#written) {
      if (name !== 'willFlooding' && name !== 'willRouting') continue;
      const wanted = this.settings.parameters[name];
      if (wanted && wanted !== result.parameters.router?.[name]) throw new SetRefusal('inconsistentValue', blame);
    }
    const fault = findParameterFault(result.parameters);
    if (!fault) return;
    const suspects = this.#written.filter(({ interfaceName }) => interfaceName === fault.interfaceName);
    const named = suspects.filter(({ name }) => fault.parameters.includes(name));
    const blame = (named.length > 0 ? named : suspects).map((parameter) => parameter.blame);
    throw new SetRefusal(fault.kind === 'range' && named.length > 0 ? 'wrongValue' : 'inconsistentValue', ...blame);
  }
}

/** The draft of the settings, and what the same SET says about the trial. */
export interface Drafts {
  draftOf(set: SetRequest): Draft;
  trialOf(set: SetRequest): TrialRequest;
}

interface Request {
  draft?: Draft;
  readonly trial: TrialRequest;
}

export function drafting(configuration: Configuration): Drafts {
  const requests: Drafted<Request> = {
    begin: () => ({ trial: {} }),
    check({ draft, trial }) {
      checkTrialRequest(trial, draft !== undefined, configuration.trial);
      draft?.check(overlay(configuration.base, draft.settings));
    },
    commit: (request) => commit(configuration, request),
  };
  return {
    draftOf(set) {
      const request = set.draft(requests);
      request.draft ??= new Draft(configuration.settings);
      return request.draft;
    },
    trialOf: (set) => set.draft(requests).trial,
  };
}

function commit(configuration: Configuration, { draft, trial: { id = 0, deadlineMs, end } }: Request): Undo {
  const { trial, settings } = configuration;
  const running = trial.state === 'running' ? trial : undefined;
  if (running && end === 'reverted') return configuration.revertTrial(running);
  const undos = draft?.effects.map((effect) => effect()).reverse() ?? [];
  let next: Trial = end ? { id: trial.id, state: end } : trial;
  if (deadlineMs !== undefined) {
    const earlier = running?.earlier ?? settings;
    next = { id, state: 'running', deadlineMs, earlier, undos: [...undos, ...(running?.undos ?? [])] };
  }
  const restore = configuration.replace(draft?.settings ?? settings, next);
  return () => {
    for (const undo of [restore, ...undos]) undo();
  };
}
