import { expect, it } from 'vitest';
import { Address } from '../../core/address.ts';
import type { Device } from './kernel/devices.ts';
import { describeMachine } from './machine.ts';

const parse = (texts: string) => texts.split(' ').filter(Boolean).map(Address.parse);

/** A name that ends in ! has no carrier. */
function machineWith(addresses: Record<string, string>, { configured = '', inUse = '' } = {}) {
  const devices: Device[] = Object.entries(addresses).map(([name, texts], position) => ({
    index: position + 1,
    name: name.replace('!', ''),
    isLoopback: name === 'lo',
    isRunning: !name.endsWith('!'),
    mtu: 1500,
    addresses: parse(texts),
    subnets: [],
  }));
  const wishes = { interfaces: [{ name: 'wlan0', linkSpeed: undefined }], originators: parse(configured) };
  return JSON.parse(JSON.stringify(describeMachine(wishes, devices, parse(inUse))));
}

it('takes each originator from the file, then from lo, then from a mesh interface, and never from an uplink', () => {
  const machine = { lo: '127.0.0.1 ::1 10.0.0.1', eth0: '192.0.2.1 2001:db8::1', wlan0: '10.1.0.1 fe80::1 fd00::1' };
  expect(machineWith(machine).originators).toEqual(['10.0.0.1', 'fd00::1']);
  expect(machineWith(machine, { configured: '10.9.9.9' }).originators).toEqual(['10.9.9.9', 'fd00::1']);
  expect(machineWith({ ...machine, lo: '', wlan0: 'fe80::1' }).originators).toEqual([]);
});

it('keeps an originator for as long as the machine has it, with or without a carrier', () => {
  const inUse = '10.1.0.1';
  expect(machineWith({ lo: '10.0.0.1', 'wlan0!': inUse }, { inUse })).toMatchObject({
    originators: [inUse],
    interfaces: [{ name: 'wlan0', addresses: [] }],
  });
  expect(machineWith({ lo: '10.0.0.1', wlan0: '10.1.0.2' }, { inUse }).originators).toEqual(['10.0.0.1']);
});

it("tells the mesh of no other interface's address but the originator", () => {
  expect(machineWith({ lo: '10.0.0.1 10.53.53.53', eth0: '192.0.2.1', wlan0: '10.1.0.1' })).toMatchObject({
    interfaces: [
      { name: 'wlan0', manet: true, addresses: ['10.1.0.1'] },
      { name: 'lo', manet: false, addresses: ['10.0.0.1'] },
    ],
    spareInterfaces: [{ name: 'eth0' }],
  });
});
