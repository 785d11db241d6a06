/** MESHWARDEN-MIB's identity and branches. */
import { branch, moduleIdentity } from '../define.ts';
import { meshwardenArc } from '../report/module.ts';

export const meshwardenMIB = moduleIdentity(meshwardenArc, 2, 'meshwardenMIB', {
  module: 'MESHWARDEN-MIB',
  lastUpdated: '202612210000Z',
  description:
    'What NHDP-MIB and OLSRv2-MIB lack: link quality, dropped messages, flapping neighbors, changes on trial and a ' +
    'second address family. The arc 7181 is not registered.',
});

export const meshwardenNotifications = branch(meshwardenMIB, 0, 'meshwardenNotifications');
export const meshwardenObjects = branch(meshwardenMIB, 1, 'meshwardenObjects');
export const meshwardenConformance = branch(meshwardenMIB, 2, 'meshwardenConformance');
