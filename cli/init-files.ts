/** The texts that `meshwarden init` writes. packaging/ has examples with the other keys. */
import { randomBytes } from 'node:crypto';
import type { Address } from '../core/address.ts';
import { formatEndpoint } from '../core/datagram.ts';

export interface Plan {
  readonly interfaces: readonly string[];
  readonly watchOnly: boolean;
  /** The NMS machine's address in the mesh. */
  readonly nms: Address | undefined;
  /** Without any, the two daemons talk over loopback only. */
  readonly meshPrefixes: readonly Address[];
  readonly dataDir: string;
}

/** Port 162 would need root. */
const LOCAL_RECEIVER = '127.0.0.1:1162';

/** JSON is YAML. */
const quoted = (value: unknown): string => JSON.stringify(`${value}`);
const listed = (values: readonly unknown[]): string => `[${values.map(quoted).join(', ')}]`;
const newSecret = (): string => quoted(randomBytes(24).toString('base64url'));

const WATCHING = `# In a dual-stack mesh, choose one family, or each router is drawn twice.
# topologyFamilies: [ipv4]
# Links are seen only when the agent is polled, and that costs no airtime.
pollInterval: 5s
`;

export function filesFor(plan: Plan): { agent: string; nms: string } {
  const { interfaces, watchOnly, nms, meshPrefixes, dataDir } = plan;
  const [auth, priv] = [newSecret(), newSecret()];
  const receiver = quoted(nms ? formatEndpoint({ address: nms, port: 162 }) : LOCAL_RECEIVER);
  const routing = watchOnly
    ? '# Learn the mesh, but install no route and relay nothing.\nwatchOnly: true'
    : '# A LAN that this router announces:\n# attachedNetworks: [192.168.7.0/24]';
  const listen = nms ? '' : '  # Only this machine may ask.\n  listen: ["127.0.0.1:161"]\n';
  return {
    agent: `# The Meshwarden agent. docs/agent.md describes every key.
interfaces: ${listed(interfaces)}
${routing}
# Signs the routing messages. Routers without the same key are then ignored: see docs/security.md.
# security: { sharedKey: ${newSecret()} }
snmp:
${listen}  # The same user as in nms.yaml.
  users:
    - name: nms
      access: write
      authPassphrase: ${auth}
      privPassphrase: ${priv}
  notify:
    - { to: ${receiver}, user: nms }
`,
    nms: `# The Meshwarden NMS. docs/nms.md describes every key.
dataDir: ${quoted(dataDir)}
# Before you open the dashboard to others, read docs/access.md.
http: { listen: "127.0.0.1:8080" }
# The agent on this machine, which tells of all other routers.
seeds: ${listed([nms ?? '127.0.0.1'])}
# Routers outside these are drawn, but never contacted.
meshPrefixes: ${listed(nms ? meshPrefixes : ['127.0.0.1/32'])}
${watchOnly ? WATCHING : ''}snmp:
  # The same user as in agent.yaml.
  user: nms
  authPassphrase: ${auth}
  privPassphrase: ${priv}
  listen: [${receiver}]
`,
  };
}
