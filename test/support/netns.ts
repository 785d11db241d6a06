/** Test hosts in network namespaces, joined by veth pairs. They have no link to anything else. */
import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** `npm test` builds first. To run one suite by itself, run `npm run build` before it. */
const CLI = process.env.MESHWARDEN_CLI ?? fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const PATH = `${process.env.PATH}:/usr/sbin:/sbin`;

export interface Route {
  readonly dst: string;
  readonly gateway?: string;
  readonly dev?: string;
  readonly prefsrc?: string;
  readonly metric?: number;
}

export type LogLine = { readonly level: string; readonly msg: string } & Record<string, unknown>;

/** The addresses of `host`'s end of the link to `peer`. */
export type Addressing = (host: Host, peer: Host) => string[];

export const subnetPerLink: Addressing = (host, peer) => [
  `10.${Math.min(host.number, peer.number)}.${Math.max(host.number, peer.number)}.${host.number}/24`,
];

async function run(command: readonly string[], input = ''): Promise<string> {
  const [program = '', ...args] = command;
  const running = promisify(execFile)(program, args, { env: { ...process.env, PATH }, maxBuffer: 2 ** 26 });
  running.child.stdin?.on('error', () => {}).end(input);
  return (await running).stdout;
}

export class Program {
  readonly output = { stdout: '', stderr: '' };
  /** The exit status, or null after a fatal signal. */
  readonly exited: Promise<number | null>;
  readonly child: ChildProcess;

  constructor([program = '', ...args]: readonly string[]) {
    this.child = spawn(program, args, { env: { ...process.env, PATH }, stdio: ['ignore', 'pipe', 'pipe'] });
    for (const stream of ['stdout', 'stderr'] as const) {
      this.child[stream]?.setEncoding('utf8').on('data', (text) => {
        this.output[stream] += text;
      });
    }
    this.exited = once(this.child, 'close').then(([code]) => code);
  }

  /** The JSON lines on its standard error whose message begins with `message`. */
  logged(message = ''): LogLine[] {
    const lines = this.output.stderr.split('\n').slice(0, -1);
    return lines
      .flatMap((line) => (line.startsWith('{') ? JSON.parse(line) : []))
      .filter(({ msg }) => msg.startsWith(message));
  }

  children(): number[] {
    const { pid } = this.child;
    return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | null> {
    this.child.kill(signal);
    return this.exited;
  }
}

/** Host n has 10.255.0.n and fd00:ff::n on lo. Its interface toward host m is `to${m}`. */
export class Host {
  readonly number: number;
  readonly namespace: string;
  readonly folder: string;
  readonly ipv4: string;
  readonly ipv6: string;
  readonly interfaces: string[] = [];
  readonly programs: Program[] = [];

  constructor(number: number, namespace: string, folder: string) {
    this.number = number;
    this.namespace = namespace;
    this.folder = folder;
    this.ipv4 = `10.255.0.${number}`;
    this.ipv6 = `fd00:ff::${number}`;
    mkdirSync(folder);
  }

  /** The one that was started last. */
  get daemon(): Program {
    return this.programs.at(-1) as Program;
  }

  run(command: readonly string[]): Promise<string> {
    return run(['ip', 'netns', 'exec', this.namespace, ...command]);
  }

  ip(...commands: string[]): Promise<string> {
    return run(['ip', '-netns', this.namespace, '-batch', '-'], commands.map((line) => `${line}\n`).join(''));
  }

  /** Of both families. The filter is in `ip route show`'s words. */
  async routes(filter = 'protocol 181'): Promise<Route[]> {
    return JSON.parse(
      await run(['ip', '-netns', this.namespace, '-json', 'route', 'show', 'table', 'all', ...filter.split(' ')]),
    );
  }

  /** The interface that the kernel would use. */
  async exitTo(address: string): Promise<string | undefined> {
    return /dev (\S+)/.exec(await this.ip(`route get ${address}`).catch(() => ''))?.[1];
  }

  pings(address: string, waitSeconds = 0.3): Promise<boolean> {
    return this.run(['ping', '-n', '-c', '1', '-W', `${waitSeconds}`, address]).then(
      () => true,
      () => false,
    );
  }

  async reaches(other: Host): Promise<boolean> {
    return (await this.pings(other.ipv4)) && this.pings(other.ipv6);
  }

  /** Drops that share of the incoming packets that an nftables expression matches, in place of any earlier loss. */
  async lose(match: string, percent: number): Promise<void> {
    const rule = percent > 0 ? `${match} numgen random mod 100 <= ${percent - 1} drop;` : '';
    const chain = `chain in { type filter hook prerouting priority 0; ${rule} }`;
    await this.run(['nft', `table inet loss; delete table inet loss; table inet loss { ${chain}; }`]);
  }

  save(name: string, text: string): string {
    writeFileSync(join(this.folder, name), text);
    return join(this.folder, name);
  }

  start(command: readonly string[]): Program {
    this.programs.push(new Program(['ip', 'netns', 'exec', this.namespace, ...command]));
    return this.daemon;
  }

  /** `wrapper` is a command that runs the rest of its arguments, such as `env`. */
  meshwarden(args: readonly string[], wrapper: readonly string[] = []): Program {
    return this.start([...wrapper, process.execPath, CLI, ...args]);
  }

  /** `settings` are keys of the agent's file. */
  startAgent(settings: object = {}, wrapper: readonly string[] = []): Program {
    const file = { name: `roof-${this.number}`, stateDir: './state', interfaces: this.interfaces, ...settings };
    return this.meshwarden(['agent', '--config', this.save('agent.yaml', JSON.stringify(file))], wrapper);
  }

  /** `sections` go at the end of its file. */
  startOlsrd2(binary: string, sections = ''): Program {
    const interfaces = ['lo', ...this.interfaces].map((name) => `[interface=${name}]\n`).join('');
    const file = this.save('olsrd2.conf', `[global]\n  lockfile -\n${interfaces}${sections}`);
    return this.start([binary, '--load', file]);
  }
}

export class Network {
  readonly hosts: Host[] = [];
  readonly #prefix = `mw${randomBytes(4).toString('hex')}`;
  readonly #folder = mkdtempSync(join(tmpdir(), 'meshwarden-netns-'));

  /** `links` is as in '1-2 2-3'. */
  async build(links: string, addressing: Addressing = subnetPerLink): Promise<void> {
    const pairs = links.split(' ').map((link) => link.split('-').map(Number) as [number, number]);
    while (this.hosts.length < Math.max(...pairs.flat())) await this.#addHost();
    for (const [a, b] of pairs) await this.link(a, b, addressing);
  }

  host(number: number): Host {
    return this.hosts[number - 1] as Host;
  }

  async link(a: number, b: number, addressing: Addressing = subnetPerLink): Promise<void> {
    await this.host(a).ip(`link add name to${b} type veth peer name to${a} netns ${this.host(b).namespace}`);
    for (const [host, peer] of this.#endsOf(a, b)) {
      const name = `to${peer.number}`;
      const addresses = addressing(host, peer);
      const ownLinkLocal = addresses.some((address) => address.startsWith('fe80:'));
      await host.ip(
        ...(ownLinkLocal ? [`link set dev ${name} addrgenmode none`] : []),
        ...addresses.map((address) => `address add ${address} dev ${name}`),
        `link set dev ${name} up`,
      );
      if (!host.interfaces.includes(name)) host.interfaces.push(name);
    }
  }

  /** The carrier stays. */
  async setCut(a: number, b: number, isCut: boolean): Promise<void> {
    await Promise.all(this.#endsOf(a, b).map(([host, peer]) => host.lose(`iifname to${peer.number}`, isCut ? 100 : 0)));
  }

  /** Each host's latest output, for the report of a failed test. */
  describe(): string {
    const tail = ({ output }: Program): string => output.stderr.split('\n').slice(-25).join('\n');
    return this.hosts.flatMap((host) => host.programs.map((one) => `host ${host.number}:\n${tail(one)}`)).join('\n');
  }

  async close(): Promise<void> {
    for (const host of this.hosts.splice(0)) {
      await Promise.all(host.programs.map((program) => program.stop('SIGKILL')));
      // A killed agent leaves its `ip monitor` behind. Only what was started here is in the namespace.
      const pids = (await run(['ip', 'netns', 'pids', host.namespace])).split('\n').filter(Boolean);
      for (const pid of pids) killIfAlive(Number(pid));
      await run(['ip', 'netns', 'delete', host.namespace]);
    }
    rmSync(this.#folder, { recursive: true, force: true });
  }

  async #addHost(): Promise<void> {
    const number = this.hosts.length + 1;
    const host = new Host(number, `${this.#prefix}-${number}`, join(this.#folder, `${number}`));
    await run(['ip', 'netns', 'add', host.namespace]);
    this.hosts.push(host);
    // A new namespace inherits the machine's IPv4 settings.
    await host.run(['sysctl', '-w', 'net.ipv4.ip_forward=0', 'net.ipv6.conf.default.accept_dad=0']);
    await host.ip('link set dev lo up', `address add ${host.ipv4} dev lo`, `address add ${host.ipv6} dev lo`);
  }

  #endsOf(a: number, b: number): [Host, Host][] {
    return [
      [this.host(a), this.host(b)],
      [this.host(b), this.host(a)],
    ];
  }
}

function killIfAlive(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}
