import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { describeHardware } from './hardware.ts';

function machine(...parts: Record<string, string>[]) {
  const sys = mkdtempSync(join(tmpdir(), 'meshwarden-sys-'));
  onTestFinished(() => rmSync(sys, { recursive: true }));
  for (const [path, text] of parts.flatMap((part) => Object.entries(part))) {
    mkdirSync(dirname(join(sys, path)), { recursive: true });
    writeFileSync(join(sys, path), `${text}\n`);
  }
  return describeHardware(sys);
}

const device = (name: string, address: string, assignment: number, bus?: string) => ({
  [`class/net/${name}/address`]: address,
  [`class/net/${name}/addr_assign_type`]: `${assignment}`,
  ...(bus && { [`class/net/${name}/device/modalias`]: bus }),
});
const LO = device('lo', '00:00:00:00:00:00', 0);
const BRIDGE = device('br0', '02:00:00:00:00:01', 1);
const SERIAL = { 'firmware/devicetree/base/serial-number': '10000000abcd\0' };

it('keeps to a built-in address, whatever is plugged in, drawn or set by a file', () => {
  const builtIn = device('wlan0', 'dc:a6:32:00:00:07', 0, 'sdio:c00');
  const others = [
    LO,
    BRIDGE,
    device('wlan1', '00:11:22:33:44:55', 0, 'usb:v1'),
    device('eth0', '00:00:00:00:00:02', 3, 'pci:v1'),
  ];
  expect([machine(builtIn), machine(builtIn, ...others)]).toEqual(['dc:a6:32:00:00:07', 'dc:a6:32:00:00:07']);
});

it('falls back on the serial number, then on any address, then on nothing', () => {
  expect([machine(LO, BRIDGE, SERIAL), machine(LO, BRIDGE), machine(LO), machine()]).toEqual([
    '10000000abcd',
    '02:00:00:00:00:01',
    '',
    '',
  ]);
});
