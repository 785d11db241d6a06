/** MESHWARDEN-MIB: where each parameter comes from, and changes on trial. */
import type { ParameterName } from '../../core/parameters.ts';
import { InterfaceIndex } from '../conventions.ts';
import { branch, notAccessible, readWrite, scalars, table } from '../define.ts';
import { nhdpLibLocalIfSetTable } from '../nhdp/configuration.ts';
import { enumeration, Integer32, ranged, Unsigned32 } from '../syntax.ts';
import { meshwardenObjects } from './module.ts';

export const meshwardenConfiguration = branch(meshwardenObjects, 1, 'meshwardenConfiguration');

const Parameter = enumeration<ParameterName>({
  helloIntervalMs: 1,
  helloMinIntervalMs: 2,
  refreshIntervalMs: 3,
  lHoldTimeMs: 4,
  hHoldTimeMs: 5,
  hystAccept: 6,
  hystReject: 7,
  initialQuality: 8,
  initialPending: 9,
  hpMaxJitterMs: 10,
  htMaxJitterMs: 11,
  nHoldTimeMs: 21,
  iHoldTimeMs: 22,
  oHoldTimeMs: 23,
  tcIntervalMs: 24,
  tcMinIntervalMs: 25,
  tHoldTimeMs: 26,
  aHoldTimeMs: 27,
  rxHoldTimeMs: 28,
  pHoldTimeMs: 29,
  fHoldTimeMs: 30,
  tpMaxJitterMs: 31,
  ttMaxJitterMs: 32,
  fMaxJitterMs: 33,
  tcHopLimit: 34,
  willFlooding: 35,
  willRouting: 36,
  linkMetricType: 37,
});

export const meshwardenParameterTable = table(meshwardenConfiguration, 1, 'meshwardenParameterTable', {
  description: 'Says which protocol parameters someone has set, and which follow their formulas.',
  row: 'One parameter of the router, or of one interface.',
  columns: {
    meshwardenParameterIfIndex: notAccessible(
      1,
      ranged(Integer32, 0, 2 ** 31 - 1),
      'The nhdpIfIndex of the interface, or 0 for a parameter of the whole router.',
    ),
    meshwardenParameterName: notAccessible(2, Parameter, 'The parameter. Those below 20 belong to an interface.'),
    meshwardenParameterSource: readWrite(
      3,
      enumeration({ formula: 1, file: 2, set: 3 }),
      'Where its value comes from. Writing formula hands it back to its formula, whatever the file says. Writing ' +
        'file forgets what was set, so that it follows the file, or its formula if the file is silent. Writing set ' +
        'keeps its present value.',
    ),
  },
  index: (own) => [own.meshwardenParameterIfIndex, own.meshwardenParameterName],
});
export const { meshwardenParameterIfIndex, meshwardenParameterName, meshwardenParameterSource } =
  meshwardenParameterTable.columns;

export const meshwardenLocalAddressTable = table(meshwardenConfiguration, 2, 'meshwardenLocalAddressTable', {
  description: 'Lets a manager choose the interface of an address, which nhdpLibLocalIfSetTable does not.',
  row: 'One address of this router.',
  columns: {
    meshwardenLocalAddressIfIndex: readWrite(
      1,
      InterfaceIndex,
      'The interface that has the address. A new row starts on the first interface that runs NHDP.',
    ),
  },
  augments: nhdpLibLocalIfSetTable,
});
export const { meshwardenLocalAddressIfIndex } = meshwardenLocalAddressTable.columns;

export const { meshwardenTrialTime, meshwardenTrialState, meshwardenTrialId } = scalars(meshwardenConfiguration, {
  meshwardenTrialTime: readWrite(
    3,
    ranged(Unsigned32, 0, 86_400),
    'A SET that gives this object a value above 0 is on trial: unless it is confirmed within that time, and before ' +
      'any restart, the router goes back to its earlier settings. While a trial runs, a SET of settings is refused ' +
      'unless it also gives this object, whereby it joins the trial and moves its deadline. Reads as the time left.',
    { units: 'seconds' },
  ),
  meshwardenTrialState: readWrite(
    4,
    enumeration({ none: 1, running: 2, confirmed: 3, reverted: 4 }),
    'How the latest trial stands. Writing confirmed or reverted ends a running trial in that way. Either may be ' +
      'written again, but a trial that has ended one way cannot end the other.',
  ),
  meshwardenTrialId: readWrite(
    5,
    Unsigned32,
    "A manager's own number for the latest trial, to be written together with one of the two objects before it. A " +
      'trial begun without one has 0. A SET that would join or end a trial with another number is refused.',
  ),
});
