/** The `snmp` group of the agent's file. */
import type { ConfigNode, Field } from '../../../core/config.ts';
import * as field from '../../../core/config-fields.ts';
import type { Endpoint } from '../../../core/datagram.ts';
import { messageOf } from '../../../core/errors.ts';
import { quote } from '../../../core/text.ts';
import { AUTH_PROTOCOLS, PRIV_PROTOCOLS } from '../../../snmp/credentials.ts';
import { isEngineId } from '../../../snmp/engine/identity.ts';
import type { NotifyTarget } from '../../../snmp/notify/notifier.ts';
import { checkCredentials, securityLevelOf } from '../../../snmp/usm/keys.ts';
import type { AgentUser } from '../../agent.ts';
import { ANY } from '../sockets/snmp.ts';
import { viewFields } from './view.ts';

export interface SnmpConfig {
  /** Empty if nobody could be answered. */
  readonly listen: readonly Endpoint[];
  readonly users: readonly AgentUser[];
  readonly communities: readonly string[];
  readonly notify: readonly NotifyTarget[];
  readonly engineId: Uint8Array | undefined;
}

const AGENT_PORT = 161;
const RECEIVER_PORT = 162;
const EVERYWHERE: Endpoint[] = Object.values(ANY).map((address) => ({ address, port: AGENT_PORT }));

const userName = field.text({ maxBytes: 32 });
const passphrase = field.optional(field.text({ minLength: 8, maxBytes: 1024 }));

const engineId = field.refine(field.hex, (id, node) => (isEngineId(id) ? id : node.fail('must have 5 to 32 octets')));

const endpoint = (defaultPort: number): Field<Endpoint> =>
  field.refine(field.endpoint(defaultPort), (value, node) => {
    if (value.address.family === 'ipv6' && value.address.isLinkLocal)
      node.fail('is link-local; use a routable address');
    return value.port > 0 ? value : node.fail(`has port 0; the usual one is ${defaultPort}`);
  });

const user: Field<AgentUser> = field.refine(
  field.group({
    name: userName,
    access: field.optional(field.oneOf(['read', 'write']), 'read'),
    readView: field.optional(viewFields),
    writeView: field.optional(viewFields),
    authProtocol: field.optional(field.oneOf(AUTH_PROTOCOLS)),
    authPassphrase: passphrase,
    authKey: field.optional(field.hex),
    privProtocol: field.optional(field.oneOf(PRIV_PROTOCOLS)),
    privPassphrase: passphrase,
    privKey: field.optional(field.hex),
  }),
  ({ name, ...rest }, node) => {
    const credentials = { user: name, ...rest };
    if (rest.writeView && rest.access !== 'write') node.fail('has a writeView, but only reads; set access: write');
    if (securityLevelOf(credentials) !== 'authPriv') {
      node.fail('needs authPassphrase and privPassphrase, or authKey and privKey');
    }
    try {
      checkCredentials(credentials);
    } catch (error) {
      node.fail(`cannot be used: ${messageOf(error)}`);
    }
    return credentials;
  },
);

const target = field.group({
  to: endpoint(RECEIVER_PORT),
  user: field.optional(userName),
  community: field.optional(field.text()),
  type: field.optional(field.oneOf(['trap', 'inform'])),
});

const withNode = <T>(item: Field<T>): Field<[T, ConfigNode][]> =>
  field.list((node) => [item(node), node], { mayBeEmpty: true });

export const snmpFields: Field<SnmpConfig> = field.refine(
  field.group({
    listen: field.optional(field.list(endpoint(AGENT_PORT), { mayBeEmpty: true }), EVERYWHERE),
    engineId: field.optional(engineId),
    users: withNode(user),
    community: field.list(field.text(), { mayBeEmpty: true }),
    notify: withNode(target),
  }),
  ({ listen, engineId, users: listed, community: communities, notify }) => {
    const users = listed.map(([one]) => one);
    for (const [one, node] of listed) {
      if (users.find(({ user }) => user === one.user) !== one) node.fail('has the name of an earlier user; remove one');
      if (hasKey(one) && !engineId) node.fail('has a key, which is good for one engine only; set snmp.engineId');
    }
    return {
      listen: users.length + communities.length > 0 ? listen : [],
      users,
      communities,
      notify: notify.map(([one, node]) => resolveTarget(one, users, node)),
      engineId,
    };
  },
);

function resolveTarget(typed: ReturnType<typeof target>, users: readonly AgentUser[], node: ConfigNode): NotifyTarget {
  const { to: endpoint, user: name, community, type } = typed;
  if (community !== undefined && name === undefined)
    return { endpoint, credentials: { community }, type: type ?? 'inform' };
  if (community !== undefined || name === undefined) return node.fail('needs either user or community');
  const credentials = users.find(({ user }) => user === name);
  if (!credentials) return node.fail(`names the user ${quote(name)}, who is not in snmp.users`);
  if (!hasKey(credentials)) return { endpoint, credentials, type: type ?? 'inform' };
  if (type === 'inform')
    node.fail("is an inform, which needs keys for the receiver's engine; use passphrases, or a trap");
  return { endpoint, credentials, type: 'trap' };
}

function hasKey({ authKey, privKey }: AgentUser): boolean {
  return authKey !== undefined || privKey !== undefined;
}
