import { expect, it } from 'vitest';
import { Address } from './address.ts';
import { parseConfig } from './config.ts';
import * as field from './config-fields.ts';

const schema = field.group({
  name: field.text(),
  stateDir: field.optional(field.path),
  pollInterval: field.optional(field.duration({ minMs: 1000, maxMs: 3_600_000 }), 60_000),
  listen: field.list(field.endpoint(161), { mayBeEmpty: true }),
  users: field.optional(
    field.list(field.group({ key: field.text({ minLength: 8 }), hash: field.optional(field.oneOf(['sha256'])) })),
  ),
});
const parse = (text: string) => parseConfig(text, '/etc/mesh/a.yaml', schema);

it('keeps text as typed, fills in defaults, and starts paths at the file', () => {
  expect(parse('name: no\nstateDir: ./state\nusers: { key: 00123456, hash: SHA-256 }')).toEqual({
    name: 'no',
    stateDir: '/etc/mesh/state',
    pollInterval: 60_000,
    listen: [],
    users: [{ key: '00123456', hash: 'sha256' }],
  });
});

it('reads endpoints of both families, with or without a port', () => {
  expect(parse('name: a\nlisten: ["[::]:1161", "fd00::1", localhost:80, 10.0.0.1]').listen).toEqual([
    { address: Address.parse('::'), port: 1161 },
    { address: Address.parse('fd00::1'), port: 161 },
    { address: Address.parse('127.0.0.1'), port: 80 },
    { address: Address.parse('10.0.0.1'), port: 161 },
  ]);
});

it('follows references', () => {
  expect(parse('name: &n roof-seven\nusers: [{ key: *n }]').users).toEqual([{ key: 'roof-seven' }]);
});

it.each([
  ['# nothing', 'the file is empty'],
  ['- a', 'the file must be a group of settings'],
  ['stateDir: x', 'a.yaml: name is missing; set it to a text'],
  ['name: a\npollIntreval: 5s', 'line 2: pollIntreval is not a setting; did you mean pollInterval?'],
  ['name: a\npoll_interval: 5s', 'did you mean pollInterval?'],
  ['name: a\ntoString: 5s', 'line 2: toString is not a setting; the settings here are name, stateDir'],
  ['name: a\nname: b', 'line 2: name is set twice'],
  ['name: a\n\npollInterval: 60', 'line 3: pollInterval is "60"; it must be a duration with its unit'],
  ['name: a\npollInterval: 2h', 'line 2: pollInterval is 2h; it must be from 1s to 1h'],
  ['name: [a]', 'line 1: name must be a text, not a list'],
  ['name: “a”', 'typographic quotes'],
  ['name: a\nusers: [{ key: abcd\u00a0efgh }]', 'line 2: users[0].key holds a no-break space'],
  ['```yaml\nname: a\n```', 'line 1: remove the ``` lines'],
  ['name: a\nlisten: [10.0.0.1:70000]', 'line 2: listen[0] is "10.0.0.1:70000"; it must be an address and a port'],
  ['name: a\nusers: []', 'line 2: users is empty'],
  ['name: a\nusers:\n  - key: abcdefgh\n  - hash: sha256', 'line 4: users[1].key is missing'],
  ['name: a\nusers:\n\t- key: abcdefgh', 'line 3: indent with spaces'],
])('explains %j', (text, message) => expect(() => parse(text)).toThrow(message));

it.each([
  'hunter2',
  '*hunter2x',
  '&hunter2x',
  '!hunter2x',
  '@hunter2x',
  'abcdefgh,hunter2',
  '"hunter2x',
  '"\\hunter2"',
])('refuses the secret %s without repeating it', (secret) => {
  expect(() => parse(`name: a\nusers: { key: ${secret} }`)).toThrow(/^(?!.*unter2).*line 2/);
});

it('reads no-break spaces as spaces where they indent or follow a key, and keeps those in a value', () => {
  const fields = field.group({ snmp: field.group({ user: field.text() }) });
  expect(parseConfig('snmp:\n\u00a0\u00a0user:\u00a0a\u00a0b\n', 'f.yaml', fields)).toEqual({
    snmp: { user: 'a\u00a0b' },
  });
});
