/** Parameters were checked against the file as it was when they were SET. The file may have changed since. */
import { findParameterFault } from '../../../core/parameter-check.ts';
import type { ParameterName } from '../../../core/parameters.ts';
import { type BaseConfig, baseParameters, overlayParameters } from './overlay.ts';
import { editParameters, type ParameterValues, type Settings } from './settings.ts';

interface SetParameter {
  readonly interfaceName: string | undefined;
  readonly name: ParameterName;
  readonly value: ParameterValues[ParameterName];
}

/** Keeps as many of the parameters as fit with `base`, which must be sound by itself. */
export function reconcile(base: BaseConfig, settings: Settings, warn: (message: string) => void): Settings {
  const fault = findParameterFault(overlayParameters(base, settings));
  if (!fault) return settings;
  const kept = structuredClone(settings);
  for (const owner of [kept, ...kept.interfaces]) owner.parameters = {};
  const isLeftOut = ({ interfaceName, name, value }: SetParameter): boolean => {
    const parameters = editParameters(kept, interfaceName);
    parameters[name] = value;
    if (!findParameterFault(overlayParameters(base, kept))) return false;
    delete parameters[name];
    return true;
  };
  let left = listParameters(settings);
  // One may fit only once another is back.
  for (let count = Infinity; left.length < count; ) {
    count = left.length;
    left = left.filter(isLeftOut);
  }
  warn(`dropped what was set over SNMP for ${left.map(describe).join(', ')}: with the file's values, ${fault.message}`);
  return kept;
}

/** So that whoever edits the file learns why nothing changed. */
export function warnOfOverrides(base: BaseConfig, settings: Settings, warn: (message: string) => void): void {
  for (const parameter of listParameters(settings)) {
    const given = baseParameters(base, parameter.interfaceName)[parameter.name];
    if (given === undefined || given === parameter.value) continue;
    warn(`${describe(parameter)} was set over SNMP, and wins over the file's ${given}`);
  }
}

function listParameters(settings: Settings): SetParameter[] {
  return [{ name: undefined, parameters: settings.parameters }, ...settings.interfaces].flatMap((owner) =>
    Object.entries(owner.parameters).map(([name, value]) => ({
      interfaceName: owner.name,
      name: name as ParameterName,
      value,
    })),
  );
}

function describe({ interfaceName, name, value }: SetParameter): string {
  return `${name}${interfaceName === undefined ? '' : ` of ${interfaceName}`} (${value ?? 'formula'})`;
}
