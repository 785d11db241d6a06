import { afterAll, afterEach, beforeAll, describe } from 'vitest';
import { until } from '../support/demo.ts';
import { describeWith } from '../support/needs.ts';
import { type Addressing, type Host, Network } from '../support/netns.ts';

const PROGRAMS = ['ip', 'nft', 'ping', 'sysctl', 'curl', 'mount', 'setpriv', 'snmpget', 'snmptrapd'];

/** It runs beside the other scenarios, and its own tests run in order. */
export function scenario(name: string, body: () => void) {
  describe(name, { concurrent: true }, () => {
    describe('in namespaces', { concurrent: false }, () => {
      describeWith({ root: true, programs: PROGRAMS }, 'of its own', body);
    });
  });
}

/** Hold times are many intervals long, so that a busy machine does not lose a link. */
export const QUICK = { parameters: { helloInterval: '250ms', hHoldTime: '3s', tcInterval: '500ms', tHoldTime: '4s' } };

export const SECRETS = { authPassphrase: 'signs the requests', privPassphrase: 'hides the requests' };
export const SNMP = { users: [{ name: 'nms', access: 'write', ...SECRETS }] };

/** One network for all the tests of a suite, which run in order and each leave it whole. */
export function useNetwork(links: string, addressing?: Addressing) {
  const network = new Network();
  const results: unknown[] = [];
  beforeAll(() => network.build(links, addressing));
  afterEach(({ task }) => {
    results.push(task.result?.state);
  });
  afterAll(async () => {
    if (results.length === 0 || results.includes('fail')) process.stderr.write(network.describe());
    await network.close();
  });
  return network;
}

export const PATIENCE = { timeout: 60_000, interval: 200 };

export const waitFor = <T>(what: string, probe: () => T | Promise<T>) =>
  until(what, probe, PATIENCE.timeout, PATIENCE.interval);

export const started = (host: Host) => waitFor('the start', () => host.daemon.logged('started')[0]);

export const destinations = async (host: Host) => (await host.routes()).map(({ dst }) => dst);

export const sysctls = (host: Host) =>
  host.run(['sysctl', '-a', '-r', 'forwarding|rp_filter|redirects|linkdown|accept_ra$']);

/** The values that one of Net-SNMP's tools prints, run on `host`. */
export async function snmp(host: Host, tool: string, agent: string, ...operands: string[]) {
  const keys = ['-a', 'SHA-256', '-A', SECRETS.authPassphrase, '-x', 'AES', '-X', SECRETS.privPassphrase];
  const isolated = ['env', 'MIBS=', `SNMPCONFPATH=${host.folder}`, `SNMP_PERSISTENT_DIR=${host.folder}`];
  const options = ['-v3', '-l', 'authPriv', '-u', 'nms', ...keys, '-t', '3', '-OqvU'];
  return (await host.run([...isolated, tool, ...options, agent, ...operands])).trim().split('\n');
}

/** Starts a real NMS on `host`, seeded with the host itself, and returns a way to ask its API. */
export async function startNms(host: Host, meshPrefixes: string[]) {
  const token = 'a-token-for-the-tests-of-the-agent';
  const file = {
    dataDir: './data',
    http: { listen: '127.0.0.1:8080', token },
    seeds: [host.ipv4],
    meshPrefixes,
    pollInterval: '1s',
    snmp: { user: 'nms', ...SECRETS, timeout: '1s', retries: 1 },
  };
  const program = host.meshwarden(['nms', '--config', host.save('nms.yaml', JSON.stringify(file))]);
  // The agent stays the host's daemon.
  host.programs.reverse();
  await waitFor('the NMS', () => program.output.stdout.includes('http://'));
  const curl = ['curl', '--silent', '--fail', '--noproxy', '*', '--header', `Authorization: Bearer ${token}`];
  const get = async (route: string) => JSON.parse(await host.run([...curl, `http://127.0.0.1:8080/api/v1${route}`]));
  const states = async () => {
    const routers: { address: string; state: string }[] = await get('/routers');
    return routers.map(({ address, state }) => `${address} ${state}`).sort();
  };
  return { get, states, stop: () => program.stop() };
}
