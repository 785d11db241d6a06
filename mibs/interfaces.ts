/** IF-MIB (RFC 2863): the columns that give a name to an ifIndex. */
import { DisplayString, InterfaceIndex } from './conventions.ts';
import { branch, mib2, moduleIdentity, readOnly, scalars, table } from './define.ts';
import { Integer32, sized } from './syntax.ts';

const MODULE = 'IF-MIB';

export const interfaces = branch(mib2, 2, 'interfaces', MODULE);

export const { ifNumber } = scalars(interfaces, {
  ifNumber: readOnly(1, Integer32, 'How many rows ifTable has.'),
});

export const ifTable = table(interfaces, 2, 'ifTable', {
  description: 'The network interfaces of the router.',
  row: 'One interface.',
  columns: {
    ifIndex: readOnly(1, InterfaceIndex, 'Numbers the interface.'),
    ifDescr: readOnly(2, sized(DisplayString, [0, 255]), 'Describes the interface.'),
  },
  index: (own) => [own.ifIndex],
});
export const { ifIndex, ifDescr } = ifTable.columns;

export const ifMIB = moduleIdentity(mib2, 31, 'ifMIB', {
  module: MODULE,
  lastUpdated: '200006140000Z',
  description: 'The network interfaces of a device.',
});

export const ifMIBObjects = branch(ifMIB, 1, 'ifMIBObjects');

export const ifXTable = table(ifMIBObjects, 1, 'ifXTable', {
  description: 'More about each interface.',
  row: 'One interface.',
  columns: {
    ifName: readOnly(1, DisplayString, 'What the router calls the interface.'),
  },
  augments: ifTable,
});
export const { ifName } = ifXTable.columns;
