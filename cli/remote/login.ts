/** Works out which agent a command talks to and as whom, from its options and from a file that the user already has. */
import { existsSync } from 'node:fs';
import { Address } from '../../core/address.ts';
import { type ConfigNode, readConfigFile } from '../../core/config.ts';
import * as field from '../../core/config-fields.ts';
import { type Endpoint, parseEndpoint } from '../../core/datagram.ts';
import { InputError } from '../../core/errors.ts';
import { quote } from '../../core/text.ts';
import { AUTH_PROTOCOLS, PRIV_PROTOCOLS, type UsmCredentials } from '../../snmp/credentials.ts';
import { DEFAULT_AGENT_FILE, type RemoteOptions } from './options.ts';

const SNMP_PORT = 161;
const LOOPBACK = { ipv4: Address.parse('127.0.0.1'), ipv6: Address.parse('::1') };

interface FromFile {
  readonly credentials: Partial<UsmCredentials>;
  locate(agent: string | undefined): Endpoint;
}

export function resolveLogin(options: RemoteOptions): { credentials: UsmCredentials; locate(): Endpoint } {
  const isSelfSufficient = options.authPassphrase !== undefined || !existsSync(DEFAULT_AGENT_FILE);
  const path = options.config ?? (isSelfSufficient ? undefined : DEFAULT_AGENT_FILE);
  const file = path === undefined ? undefined : readConfigFile(path, (root) => readFile(root, options.user));
  const given = Object.entries(options).filter(([key]) => /^(user|auth|priv)/.test(key));
  const { user, ...secrets }: Partial<UsmCredentials> = { ...file?.credentials, ...Object.fromEntries(given) };
  if (!user || !(secrets.authPassphrase ?? secrets.authKey)) {
    throw new InputError('no SNMP user: give --config FILE, or --user with --auth-passphrase and --priv-passphrase');
  }
  return {
    credentials: { user, ...secrets },
    locate: () => file?.locate(options.agent) ?? endpointOf(options.agent, SNMP_PORT),
  };
}

function readFile(root: ConfigNode, userName: string | undefined): FromFile {
  const snmp = child(root, 'snmp');
  const users = child(snmp, 'users').items();
  const has = (key: string, value?: string) => (user: ConfigNode) => child(user, key).text(key) === value;
  const canWrite = (user: ConfigNode): boolean => !child(user, 'access').isAbsent && has('access', 'write')(user);
  const chosen = userName ? users.find(has('name', userName)) : (users.find(canWrite) ?? users[0]);
  const credentials = readUser(chosen ?? snmp);

  const routers = child(root, 'routers').items();
  if (routers.length > 0) return { credentials, locate: (agent) => locateInDemo(root, routers, agent) };
  const [listen] = field.list(field.endpoint(SNMP_PORT), { mayBeEmpty: true })(child(snmp, 'listen'));
  const port = field.optional(field.integer({ min: 1, max: 65_535 }), SNMP_PORT)(child(snmp, 'port'));
  return { credentials, locate: (agent) => (listen && !agent ? reachable(listen) : endpointOf(agent, port)) };
}

function readUser(node: ConfigNode): Partial<UsmCredentials> {
  const read = <T>(key: string, how: (node: ConfigNode) => T): T | undefined => field.optional(how)(child(node, key));
  const secret = field.text({ maxBytes: 1024 });
  return {
    user: read('user', secret) ?? read('name', secret),
    authPassphrase: read('authPassphrase', secret),
    privPassphrase: read('privPassphrase', secret),
    authKey: read('authKey', field.hex),
    privKey: read('privKey', field.hex),
    authProtocol: read('authProtocol', field.oneOf(AUTH_PROTOCOLS)),
    privProtocol: read('privProtocol', field.oneOf(PRIV_PROTOCOLS)),
  };
}

/** A demo's mesh addresses are only names, so nothing is sent to one. */
function locateInDemo(root: ConfigNode, routers: readonly ConfigNode[], agent: string | undefined): Endpoint {
  const wanted = agent ?? child(root, 'home').text('an address');
  const names = (router: ConfigNode): string[] => [...router.entries().values()].map((value) => value.text('a text'));
  const router = routers.find((one) => names(one).includes(wanted));
  if (!router) throw new InputError(`the demo has no router ${quote(wanted)}`);
  return field.endpoint(SNMP_PORT)(child(router, 'endpoint'));
}

function endpointOf(agent: string | undefined, defaultPort: number): Endpoint {
  const endpoint = parseEndpoint(agent ?? 'localhost', defaultPort);
  if (endpoint) return endpoint;
  throw new InputError(`--agent is ${quote(agent ?? '')}; it must be an address, as in 10.0.0.1 or [fd00::1]:161`);
}

/** An agent that listens on every address listens on loopback. */
function reachable({ address, port }: Endpoint): Endpoint {
  const isWildcard = !address.octets.some(Boolean);
  return { address: isWildcard && address.family !== 'other' ? LOOPBACK[address.family] : address, port };
}

function child(node: ConfigNode, key: string): ConfigNode {
  return node.entries().get(key) ?? node.absent(key);
}
