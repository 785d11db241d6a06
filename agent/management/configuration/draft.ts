/** One SET's changes to the configuration, which are judged together and take effect together. */
import { findParameterFault } from '../../../core/parameter-check.ts';
import type { ParameterName } from '../../../core/parameters.ts';
import type { MibObject, Oid } from '../../../mibs/define.ts';
import { type Drafted, SetRefusal, type Undo } from '../../../snmp/tree/binding.ts';
import type { Configuration, Trial } from './configuration.ts';
import { type Overlaid, overlay } from './overlay.ts';
import { editParameters, type ParameterValues, type Settings } from './settings.ts';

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
    const fault = findParameterFault(result.parameters);
    if (!fault) return;
    const suspects = this.#written.filter(({ interfaceName }) => interfaceName === fault.interfaceName);
    const named = suspects.filter(({ name }) => fault.parameters.includes(name));
    const blame = (named.length > 0 ? named : suspects).map((parameter) => parameter.blame);
    throw new SetRefusal(fault.kind === 'range' && named.length > 0 ? 'wrongValue' : 'inconsistentValue', ...blame);
  }
}

export function drafting(configuration: Configuration): Drafted<Draft> {
  return {
    begin: () => new Draft(configuration.settings),
    check: (draft) => draft.check(overlay(configuration.base, draft.settings)),
    commit(draft) {
      const undos = draft.effects.map((effect) => effect()).reverse();
      const { trial } = configuration;
      const next: Trial = trial.state === 'running' ? { ...trial, undos: [...undos, ...trial.undos] } : trial;
      const restore = configuration.replace(draft.settings, next);
      return () => {
        for (const undo of [restore, ...undos]) undo();
      };
    },
  };
}
