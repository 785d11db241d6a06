import { DuplicateAddresses } from '../extensions/duplicate-addresses/duplicate-addresses.ts';
import type { DaemonConfig } from './config/config.ts';
import { describeHardware } from './hardware.ts';
import type { Log } from './log.ts';

/** The extension, with its lines in the log, or nothing if the file leaves it off. */
export function duplicateDetection({ duplicateAddresses, name }: DaemonConfig, log: Log): DuplicateAddresses[] {
  if (!duplicateAddresses) return [];
  const extension = new DuplicateAddresses({ ...duplicateAddresses, name, hardware: describeHardware() || name });
  log.write('info', 'detecting duplicate addresses', { identifier: extension.identifier });
  extension.changed.on((address, conflict) => {
    if (!conflict) return log.write('info', 'an address is no longer in conflict', { address });
    const routers = conflict.parties.map(({ declaration: { name, identifier, neighbor } }) =>
      [name, identifier, ...(neighbor ? ['next to', neighbor] : [])].join(' '),
    );
    const isOurs = conflict.parties.some(({ isLocal }) => isLocal);
    if (isOurs) log.write('error', 'another router has an address of this one', { address, routers });
    else log.write('warn', 'other routers share an address', { address, routers });
  });
  return [extension];
}
