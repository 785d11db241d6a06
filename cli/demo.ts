import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Logger, pino } from 'pino';
import type { StateStore } from '../agent/state.ts';
import { fileStore } from '../agent/state-file.ts';
import type { Address } from '../core/address.ts';
import { systemClock } from '../core/clock.ts';
import { type Endpoint, formatEndpoint } from '../core/datagram.ts';
import { InputError } from '../core/errors.ts';
import { printable, quote } from '../core/text.ts';
import { AgentMesh, SNMP_PORT } from '../lab/agents.ts';
import { Controls } from '../lab/controls.ts';
import { type Gateway, LOCALHOST, openGateway } from '../lab/gateway.ts';
import { converge } from '../lab/head-start.ts';
import { PacedClock } from '../lab/paced-clock.ts';
import { scriptUnstableLinks } from '../lab/scenario.ts';
import { demoScenario } from '../lab/scenarios/demo.ts';
import type { ScenarioName } from '../lab/scenarios/names.ts';
import { generateTopology, withGateways } from '../lab/topology/generate.ts';
import { components, homeOf, nearHome } from '../lab/topology/graph.ts';
import { readTopologyFile } from '../lab/topology/read.ts';
import { MAX_DEMO_ROUTERS, type Topology } from '../lab/topology/topology.ts';
import { createNms, type Nms } from '../nms/nms.ts';
import { DemoData, type DemoFile } from './demo-data.ts';

export interface DemoOptions {
  readonly topology?: string;
  readonly routers: number;
  readonly seed: number;
  readonly calm?: boolean;
  readonly scenario?: ScenarioName;
  /** False to begin with empty charts. */
  readonly history: boolean;
  readonly port?: number;
  readonly data?: string;
}

type Ends = readonly [Address, Address];

const USUAL_PORT = 8080;
const MANAGER_PORT = 50_161;
const NOTIFICATION_PORT = 162;
const POLL_INTERVAL_MS = 5000;

export async function runDemo(options: DemoOptions): Promise<void> {
  const { seed, calm = false } = options;
  const given = loadTopology(options);
  const scenario = options.scenario && demoScenario(options.scenario, given);
  const { topology = given, extensionsFor, story = [] } = scenario ?? {};
  const ending = new AbortController();
  const signalled = once(ending.signal, 'abort');
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => ending.abort());
  // A script may read the login link and then close the pipe.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const logger = pino({ level: 'error', base: undefined, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
  const clock = new PacedClock(systemClock);
  const data = new DemoData(options.data);
  let gateway: Gateway | undefined;
  let nms: Nms | undefined;
  try {
    const dir = data.dirFor({ topology, seed, calm, scenario: options.scenario });
    // A past cannot be put before the history of an earlier run.
    const wantsHistory = options.history && !existsSync(dir);
    const storeFor = (address: Address): StateStore =>
      fileStore(join(dir, 'agents', `${address}`.replaceAll(':', '_')));
    const credentials = data.snmp;
    const endpoint = { address: homeOf(topology).address, port: NOTIFICATION_PORT };
    const notify = [{ endpoint, credentials, type: 'inform' as const }];
    const mesh = new AgentMesh({ topology, clock, seed, calm, credentials, notify, storeFor, extensionsFor });
    scenario?.play?.(mesh);
    gateway = await openGateway(
      mesh.network,
      mesh.addresses.map((address) => ({ address, port: SNMP_PORT })),
    );
    const unstable = calm || scenario ? [] : scriptUnstableLinks(mesh, topology, seed);
    nms = await nmsFor(mesh, new Controls(mesh, unstable), data, dir, logger);
    const urls = await listen(nms, options.port);
    const historyMs = converge(clock, systemClock);
    if (wantsHistory) clock.goBack(historyMs);
    nms.start();
    await clock.catchUp(() => ending.signal.aborted);
    startClock(clock);
    data.announce({ ...urls, token: data.token, snmp: data.snmp, ...describeMesh(mesh, gateway, unstable) });
    process.stdout.write(welcome(mesh, unstable, story, data.demoFilePath, urls.loginUrl));
    await signalled;
  } finally {
    await nms?.stop();
    clock.stop();
    await gateway?.close();
    data.close();
  }
}

function loadTopology({ topology: path, routers, seed }: DemoOptions): Topology {
  if (path === undefined) return withGateways(generateTopology({ routers, seed }));
  const { topology, warnings } = readTopologyFile(path);
  for (const warning of warnings) warn(`${path}: ${warning}`);
  if (topology.nodes.length <= MAX_DEMO_ROUTERS) return topology;
  const part = nearHome(topology, MAX_DEMO_ROUTERS);
  const taken = `the ${part.nodes.length} of these ${topology.nodes.length} that are nearest the home router`;
  warn(`${path}: the demo runs at most ${MAX_DEMO_ROUTERS} routers, so it takes ${taken}`);
  return part;
}

function nmsFor(
  mesh: AgentMesh,
  lab: Controls,
  { token, snmp }: DemoData,
  dataDir: string,
  logger: Logger,
): Promise<Nms> {
  const socket = mesh.bind(mesh.home, MANAGER_PORT);
  return createNms({
    settings: {
      dataDir,
      token,
      snmp,
      seeds: [mesh.home],
      meshPrefixes: mesh.addresses,
      pollIntervalMs: POLL_INTERVAL_MS,
    },
    clock: mesh.clock,
    sockets: { ipv4: socket, ipv6: socket },
    notificationSockets: [mesh.bind(mesh.home, NOTIFICATION_PORT)],
    logger,
    lab,
  });
}

/** Only a port that was asked for is worth failing over. */
async function listen(nms: Nms, port: number | undefined): Promise<{ url: string; loginUrl: string }> {
  try {
    return await nms.listen({ address: LOCALHOST, port: port ?? USUAL_PORT });
  } catch (error) {
    if (port !== undefined || !(error instanceof InputError)) throw error;
    warn(`port ${USUAL_PORT} is taken, so the demo uses another`);
    return nms.listen({ address: LOCALHOST, port: 0 });
  }
}

function startClock(clock: PacedClock): void {
  const unwatch = clock.slipped.on(() => {
    warn('this machine cannot run so large a mesh in real time, so the mesh runs slower than the clock');
    unwatch();
  });
  clock.start();
}

function describeMesh(
  { topology, home }: AgentMesh,
  { endpoints }: Gateway,
  unstable: readonly Ends[],
): Pick<DemoFile, 'home' | 'routers' | 'links'> {
  const routers = topology.nodes.map(({ id, name, address }) => {
    return { id, name, address: `${address}`, endpoint: formatEndpoint(endpoints.get(address) as Endpoint) };
  });
  const addresses = new Map(routers.map(({ id, address }) => [id, address]));
  const links = topology.links.map((link) => {
    const [a, b] = [addresses.get(link.a), addresses.get(link.b)] as [string, string];
    return { a, b, unstable: unstable.some((ends) => ends.join() === `${a},${b}`) };
  });
  return { home: `${home}`, routers, links };
}

function welcome(
  { topology, home }: AgentMesh,
  unstable: readonly Ends[],
  story: readonly string[],
  path: string,
  loginUrl: string,
): string {
  const { label, nodes, links } = topology;
  const count = (length: number, noun: string): string => `${length} ${noun}${length === 1 ? '' : 's'}`;
  const apart = nodes.length - (components(topology)[0]?.length ?? 0);
  return [
    `Simulating ${quote(label)}: ${count(nodes.length, 'router')}, ${count(links.length, 'link')}. The NMS is at ${home}.`,
    ...(apart > 0 ? [`It cannot see the ${count(apart, 'router')} without a path to there.`] : []),
    ...(unstable.length > 0 ? [`Unstable on purpose: ${unstable.map((ends) => ends.join(' – ')).join(', ')}.`] : []),
    ...story.map(printable),
    `SNMP ports and passphrases are in ${path}`,
    `\nLog in at ${loginUrl}\n`,
    'Ctrl-C ends the demo.\n',
  ].join('\n');
}

function warn(line: string): void {
  process.stderr.write(`meshwarden: warning: ${line}\n`);
}
