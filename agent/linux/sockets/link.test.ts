import { expect, it } from 'vitest';
import { Address } from '../../../core/address.ts';
import { sourceOf } from './link.ts';

const list = (text: string) => text.split(' ').map(Address.parse);
const devices = [{ index: 3, addresses: list('169.254.0.1 10.0.0.1 10.0.0.2 fd00::1 fe80::1') }];

it.each([
  ['ipv4', '10.0.0.1 10.0.0.2', '10.0.0.1'],
  ['ipv4', '10.9.9.9 10.0.0.2', '10.0.0.2'],
  ['ipv6', 'fd00::1 fe80::1', 'fe80::1'],
  ['ipv6', 'fd00::1 fe80::9', 'fe80::1'],
] as const)('in %s, an interface that announces %s sends from %s', (family, announced, source) => {
  expect(`${sourceOf({ family, index: 3, addresses: list(announced) }, devices)}`).toBe(source);
});
