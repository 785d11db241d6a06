/** What tells this machine from another that runs a copy of its disk. So nothing here is read from the disk. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readKernelValue } from './kernel/value.ts';

/** The kernel's NET_ADDR_PERM: the address is the device's own, and was neither drawn nor set. */
const PERMANENT = '0';

/**
 * The board's serial number and the lowest MAC address, of the best kind that it has: built in, then on USB, which comes
 * and goes, then any other. It is empty if the machine has neither.
 */
export function describeHardware(sys = '/sys'): string {
  const serial = readKernelValue(join(sys, 'firmware/devicetree/base/serial-number'))?.replaceAll('\0', '');
  const macs = namesIn(join(sys, 'class/net')).flatMap((name) => {
    const read = (key: string): string | undefined => readKernelValue(join(sys, 'class/net', name, key));
    const address = read('address') ?? '';
    if (!/^([\da-f]{2}:){5}[\da-f]{2}$/.test(address) || /^[0:]+$/.test(address)) return [];
    const bus = read('addr_assign_type') === PERMANENT ? read('device/modalias') : undefined;
    return { address, rank: bus === undefined ? 2 : bus.startsWith('usb:') ? 1 : 0 };
  });
  const [best] = macs.sort((a, b) => a.rank - b.rank || (a.address < b.address ? -1 : 1));
  // An address of the last kind may be drawn anew at each boot.
  return [serial, serial && best?.rank === 2 ? undefined : best?.address].filter(Boolean).join(' ');
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
