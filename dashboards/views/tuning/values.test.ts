import { expect, it } from 'vitest';
import { infoOf, PUBLIC_NAMES } from '../../../nms/changes/catalog.ts';
import { readValue, showValue } from './values.ts';

it.each([
  ['helloInterval', '4', 4000],
  ['helloInterval', ' 0,5 ', 500],
  ['helloInterval', '250ms', 250],
  ['tcInterval', '2 min', 120_000],
  ['hystAccept', '70', 0.7],
  ['hystAccept', '7 %', 0.07],
  ['hystReject', '0,5%', 0.005],
  ['hystReject', '0', 0],
  ['willRouting', '15', 15],
  ['initialPending', 'yes', true],
] as const)('reads %s as typed: %s', (name, text, value) => {
  expect(readValue(infoOf(name), text)).toBe(value);
});

it.each([
  ['helloInterval', 'soon', 'For HELLO_INTERVAL, type a time'],
  ['helloInterval', '', 'type a time'],
  ['helloInterval', '0', 'at least'],
  ['helloInterval', '1,000', 'type a time'],
  ['hystAccept', '0.7', 'type a percentage'],
  ['hystAccept', '101', 'at most 100%'],
  ['willRouting', '2.5', 'a whole number'],
  ['willRouting', '16', 'at most 15'],
] as const)('refuses for %s: %s', (name, text, message) => {
  expect(() => readValue(infoOf(name), text)).toThrow(message);
});

it('reads back what it shows of every default and limit', () => {
  for (const info of PUBLIC_NAMES.map(infoOf)) {
    for (const value of [info.default, info.min, info.max].filter((known) => known !== null)) {
      expect(readValue(info, showValue(info.unit, value)), info.name).toBe(value);
    }
  }
});
