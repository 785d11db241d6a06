import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { readDaemonConfig } from '../../agent/linux/config/config.ts';
import { ROOT } from '../support/needs.ts';

const folder = mkdtempSync(join(tmpdir(), 'meshwarden-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(text: string) {
  writeFileSync(join(folder, 'agent.yaml'), text);
  const { attachedNetworks, sourceSpecific, routeExchange } = readDaemonConfig(join(folder, 'agent.yaml'));
  return JSON.parse(JSON.stringify({ attachedNetworks, sourceSpecific, routeExchange }));
}

const readWith = (text: string) => read(`interfaces: [wlan0]\n${text}`);

it("reads the manual's examples, each of which switches on one extension", () => {
  const examples = [...readFileSync(join(ROOT, 'docs/gateways.md'), 'utf8').matchAll(/```yaml\n(.*?)```/gs)];
  const cost = { distance: 1, metric: 1 };
  const rule = { table: 254, except: [], defaultRoute: false, ...cost };
  expect(examples.map(([, text]) => read(text))).toEqual([
    { attachedNetworks: [], sourceSpecific: [{ network: '::/0', source: '2001:db8:a::/48', ...cost }] },
    { attachedNetworks: [], sourceSpecific: [] },
    {
      attachedNetworks: [],
      routeExchange: [
        { ...rule, protocol: 12, distance: 2 },
        { ...rule, protocol: 4, prefixes: ['172.16.0.0/12'], except: ['172.16.99.0/24'] },
      ],
    },
  ]);
});

it('takes one destination both plain and by source, and a rule for the default route alone', () => {
  const both = readWith('attachedNetworks: ["::/0", { network: "::/0", from: "fd00:a::/48" }]');
  expect([both.attachedNetworks.length, both.sourceSpecific.length]).toEqual([1, 1]);
  expect(readWith('routeExchange: true').routeExchange).toEqual([]);
  expect(readWith('routeExchange: off')).toEqual({ attachedNetworks: [] });
  const uplink = readWith('routeExchange: { import: { protocol: DHCP, prefixes: [], defaultRoute: yes } }');
  expect(uplink.routeExchange).toMatchObject([{ protocol: 16, prefixes: [], defaultRoute: true }]);
});

const BY_SOURCE = '{ network: "::/0", from: "fd00:a::/48" }';

it.each([
  ['attachedNetworks: [{ network: 0.0.0.0/0, from: 10.0.0.0/8 }]', 'attachedNetworks[0].from is IPv4, which Linux'],
  ['attachedNetworks: [{ network: 0.0.0.0/0, from: "fd00::/8" }]', 'attachedNetworks[0] has an IPv4 network'],
  ['attachedNetworks: [{ network: "::/0", from: "::/0" }]', 'every source; leave from out'],
  [`attachedNetworks: [${BY_SOURCE}, ${BY_SOURCE}]`, 'gives ::/0 from fd00:a::/48 a second time'],
  [`attachedNetworks: [${BY_SOURCE}, { network: "fd00:a::/48", metric: 5 }]`, 'give both the same metric'],
  [`sourceSpecific: false\nattachedNetworks: [${BY_SOURCE}]`, 'sourceSpecific is off, but'],
  ['routeExchange: { import: [{ table: 7 }] }', 'routeExchange.import[0].protocol is missing'],
  ['routeExchange: { import: [{ protocol: quagga }] }', 'one of kernel, boot'],
  ['routeExchange: { import: [{ protocol: 181 }] }', "import[0] would import the agent's own routes"],
  ['routeExchange: { import: [{ protocol: bird, prefixes: }] }', 'prefixes is empty'],
  ['routeExchange: { import: [{ protocol: bird, prefixes: [] }] }', 'prefixes takes no route'],
  ['routeExchange: { imports: [] }', 'did you mean import?'],
  ['routeExchange: true\nwatchOnly: true', 'cannot be served with watchOnly'],
  ['routeExchange: true\nkernel: { metric: 4294967295 }', 'lower that by one'],
])('refuses %s', (text, message) => {
  expect(() => readWith(text)).toThrow(message);
  expect(() => readWith(text)).toThrow('line 2');
});
