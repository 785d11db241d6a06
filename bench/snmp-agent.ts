/**
 * Our agent beside Debian's snmpd, at authPriv with SHA-256 and AES-128, on loopback.
 *
 * The load generator records a client's requests once and then sends them round and round, 32 at a time. It does no
 * cryptography, so it is not the bottleneck: "agent busy" shows that. Short rounds alternate between the agents. Each
 * rate is a median, and each ratio the median of the ratios within a round.
 */
import { fork } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { systemClock } from '../core/clock.ts';
import type { DatagramSocket, Endpoint } from '../core/datagram.ts';
import { bindUdp } from '../core/udp.ts';
import { instanceOf, readableColumns } from '../mibs/define.ts';
import { encodeIndex } from '../mibs/row-index.ts';
import { sysUpTime } from '../mibs/snmpv2.ts';
import { SnmpClient } from '../snmp/client/client.ts';
import { toHex } from '../snmp/octets.ts';
import { formatOid, type Oid, startsWith } from '../snmp/oid.ts';
import { createUser, LOOPBACK, startSnmpd } from '../test/support/net-snmp.ts';
import { routeOf, routeTable, USER } from './support/snmp-agent-table.ts';

const WARM_UP_ROUNDS = 6;
const ROUNDS = 25;
const ROUND_MS = 200;
const PATIENCE_MS = 5000;
const IN_FLIGHT = 32;
const REPETITIONS = 25;
const CHANGES_PER_SECOND = 500;

interface Agent {
  readonly endpoint: Endpoint;
  readonly pid: number;
  stop(): Promise<unknown>;
}

interface Load {
  readonly agent: Agent;
  readonly requests: readonly Uint8Array[];
  readonly varbindsEach: number;
  /** A shorter reply is a refusal or was cut short, and spoils the run. */
  readonly shortestReply: number;
  readonly samples: Sample[];
}

interface Sample {
  readonly perSecond: number;
  readonly perCpuSecond: number;
  readonly agentBusy: number;
}

async function startOurs(rows: number, changesPerSecond: number): Promise<Agent> {
  const child = fork(new URL('support/snmp-agent-server.ts', import.meta.url), [`${rows}`, `${changesPerSecond}`]);
  const [port] = await once(child, 'message');
  const stop = (): Promise<unknown> => {
    child.disconnect();
    return once(child, 'exit');
  };
  return { endpoint: { address: LOOPBACK, port }, pid: child.pid as number, stop };
}

/** snmpd holds the same 100 rows as constants in memory. */
function startTheirs(): Promise<Agent> {
  const cells = Array.from({ length: 100 }, (_, number) => routeOf(number)).flatMap((route) => {
    const index = encodeIndex(routeTable, [route.destination]);
    const values = [`octet_str 0x${toHex(route.nextHop)}`, `unsigned ${route.metric}`, `integer ${route.hops}`];
    return readableColumns(routeTable).map(({ oid }, at) => `override .${formatOid([...oid, ...index])} ${values[at]}`);
  });
  return startSnmpd([createUser(USER), `rouser ${USER.user} priv`, ...cells]);
}

async function record(agent: Agent, kind: 'get' | 'walk'): Promise<Load> {
  const socket = await bindUdp({ address: LOOPBACK, port: 0 });
  let last: Uint8Array = new Uint8Array();
  const tap: DatagramSocket = {
    ...socket,
    send(datagram, to) {
      last = datagram;
      socket.send(datagram, to);
    },
  };
  const client = new SnmpClient({ clock: systemClock, sockets: { ipv4: tap } });
  const target = client.target({ endpoint: agent.endpoint, credentials: USER });
  const get = (): Promise<unknown> => target.get([instanceOf(sysUpTime)]);
  await get();
  const requests: Uint8Array[] = [];
  let shortestReply = Infinity;
  for (let from: Oid | undefined = routeTable.oid; from; ) {
    const before = target.traffic.octetsReceived;
    if (kind === 'get') from = await get().then(() => undefined);
    else {
      from = (await target.getBulk([from], { maxRepetitions: REPETITIONS }))[REPETITIONS - 1]?.oid;
      if (!from || !startsWith(from, routeTable.oid)) break;
    }
    requests.push(last);
    shortestReply = Math.min(shortestReply, target.traffic.octetsReceived - before);
  }
  await socket.close();
  if (requests.length === 0) throw new Error('the agent does not serve the table');
  return { agent, requests, varbindsEach: kind === 'get' ? 1 : REPETITIONS, shortestReply, samples: [] };
}

/** Of all its threads, the kernel's work included. */
function cpuSeconds(pid: number): number {
  const nanoseconds = (task: string): number =>
    Number.parseInt(readFileSync(`/proc/${pid}/task/${task}/schedstat`, 'utf8'), 10);
  return readdirSync(`/proc/${pid}/task`).reduce((sum, task) => sum + nanoseconds(task), 0) / 1e9;
}

async function measure({ agent, requests, varbindsEach, shortestReply }: Load): Promise<Sample> {
  const socket = createSocket('udp4');
  socket.connect(agent.endpoint.port, `${agent.endpoint.address}`);
  await once(socket, 'connect');
  let sent = 0;
  let answered = 0;
  let spoiled = 0;
  const send = (): void => socket.send(requests[sent++ % requests.length] as Uint8Array);
  // The changes that piled up while the other agents had their turn are no part of this round.
  send();
  await once(socket, 'message', { signal: AbortSignal.timeout(PATIENCE_MS) });
  socket.on('message', (reply) => {
    if (reply.length < shortestReply) spoiled++;
    answered++;
    send();
  });
  const meters = (): number[] => [performance.now() / 1000, cpuSeconds(agent.pid)];
  const before = meters();
  for (let count = 0; count < IN_FLIGHT; count++) send();
  // Were the generator to sleep, each reply would cost the agent a wake-up, and that varies more than all the rest.
  for (const endMs = performance.now() + ROUND_MS; performance.now() < endMs; ) await nextTurn();
  const [wall = 0, cpu = 0] = meters().map((value, at) => value - (before[at] as number));
  socket.close();
  if (spoiled > 0) throw new Error(`${spoiled} of ${answered} replies were too short`);
  const varbinds = answered * varbindsEach;
  // The agent still has requests to answer.
  await sleep(10);
  return { perSecond: varbinds / wall, perCpuSecond: varbinds / cpu, agentBusy: cpu / wall };
}

function median({ samples }: Load, figure: keyof Sample, divisor?: Load): number {
  const values = samples.map((sample, round) => sample[figure] / (divisor?.samples[round]?.[figure] ?? 1));
  return values.sort((a, b) => a - b)[values.length >> 1] as number;
}

function print(loads: Readonly<Record<string, Load>>, ratios: Readonly<Record<string, [Load, Load]>>): void {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const rates = Object.entries(loads).map(([name, load]) => [
    name,
    {
      'varbinds/s': Math.round(median(load, 'perSecond')),
      'per CPU s': Math.round(median(load, 'perCpuSecond')),
      'agent busy': percent(median(load, 'agentBusy')),
    },
  ]);
  console.table(Object.fromEntries(rates));
  const compared = Object.entries(ratios).map(([name, [a, b]]) => {
    const ratio = (figure: keyof Sample): number => Number(median(a, figure, b).toFixed(2));
    return [name, { 'by wall time': ratio('perSecond'), 'by CPU time': ratio('perCpuSecond') }];
  });
  console.table(Object.fromEntries(compared));
}

const agents: Agent[] = [];
const keep = (agent: Agent): Agent => agents[agents.push(agent) - 1] as Agent;
try {
  const snmpd = keep(await startTheirs());
  const small = keep(await startOurs(100, 0));
  const large = keep(await startOurs(10_000, CHANGES_PER_SECOND));
  const loads = {
    'GET, snmpd': await record(snmpd, 'get'),
    'GET, ours': await record(small, 'get'),
    'walk of 100 rows, snmpd': await record(snmpd, 'walk'),
    'walk of 100 rows, ours': await record(small, 'walk'),
    'walk of 10,000 changing rows, ours': await record(large, 'walk'),
  };
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const load of Object.values(loads)) {
      const sample = await measure(load);
      if (round >= 0) load.samples.push(sample);
    }
  }
  const smallWalk = loads['walk of 100 rows, ours'];
  print(loads, {
    'GET, ours to snmpd (target: at least 1)': [loads['GET, ours'], loads['GET, snmpd']],
    'walk, ours to snmpd (target: at least 1)': [smallWalk, loads['walk of 100 rows, snmpd']],
    'cost of 10,000 rows to 100 (target: at most 1.25)': [smallWalk, loads['walk of 10,000 changing rows, ours']],
  });
} finally {
  await Promise.all(agents.map((agent) => agent.stop()));
}
