/** One of nms-exporter.ts's two bare libraries, in a process of its own: it walks columns, and drops what it gets. */
import snmp from 'net-snmp';
import { Address } from '../../core/address.ts';
import { systemClock } from '../../core/clock.ts';
import { bindUdp } from '../../core/udp.ts';
import { LONG_WALK } from '../../nms/collect/standard/survey.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import { formatOid } from '../../snmp/oid.ts';
import { serveCalls } from './calls.ts';
import { PASSPHRASES, SURVEY } from './fleet.ts';

export interface WalkerCalls {
  walk(): Promise<void>;
}

type Walk = () => Promise<unknown>;

const [user = '', portText, ...agents] = process.argv.slice(2);
const port = Number(portText);

async function ours(): Promise<Walk[]> {
  const socket = await bindUdp({ address: Address.parse('127.0.0.1'), port: 0 });
  const client = new SnmpClient({ clock: systemClock, sockets: { ipv4: socket } });
  const tables = SURVEY.map(({ columns }) => columns.map(({ oid }) => oid));
  return agents.map(Address.parse).map((address) => {
    const target = client.target({ endpoint: { address, port }, credentials: { user, ...PASSPHRASES } });
    return async () => {
      for (const columns of tables) await target.walk(columns, LONG_WALK);
    };
  });
}

function theirs(): Walk[] {
  const login = {
    name: user,
    level: snmp.SecurityLevel.authPriv,
    authProtocol: snmp.AuthProtocols.sha256,
    authKey: PASSPHRASES.authPassphrase,
    privProtocol: snmp.PrivProtocols.aes,
    privKey: PASSPHRASES.privPassphrase,
  };
  return agents.map((address) => {
    const session = snmp.createV3Session(address, login, { port });
    return async () => {
      for (const { oid } of SURVEY.flatMap(({ columns }) => columns)) {
        await new Promise<void>((resolve, reject) => {
          const done = (error?: Error | null): void => (error ? reject(error) : resolve());
          session.subtree(formatOid(oid), LONG_WALK.maxRepetitions, () => {}, done);
        });
      }
    };
  });
}

const walks = user === 'session' ? theirs() : await ours();
serveCalls<WalkerCalls>({
  async walk() {
    await Promise.all(walks.map((walk) => walk()));
  },
});
