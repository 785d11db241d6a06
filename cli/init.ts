import { lstatSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { isMeshDeviceName } from '../agent/linux/config/config.ts';
import { Address } from '../core/address.ts';
import { InputError, messageOf } from '../core/errors.ts';
import { quote } from '../core/text.ts';
import { filesFor, type Plan } from './init-files.ts';
import { write } from './output.ts';

export interface InitOptions {
  readonly dir: string;
  readonly watchOnly?: boolean;
  readonly nms?: string;
  readonly mesh?: readonly string[];
}

/** Where the systemd units look for the files, and where the NMS's unit may write. */
const SYSTEM = { dir: '/etc/meshwarden', dataDir: '/var/lib/meshwarden-nms' };
const USUAL_INTERFACE = 'wlan0';

const FAULTS: Readonly<Record<string, string>> = {
  ENOTDIR: 'a part of the path is not a folder',
  EACCES: 'no permission to write there',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

export async function init(interfaces: readonly string[], options: InitOptions): Promise<void> {
  const plan = planOf(interfaces, options);
  const texts = filesFor(plan);
  const [agent, nms] = [join(options.dir, 'agent.yaml'), join(options.dir, 'nms.yaml')];
  writeAllOrNone(options.dir, [
    [agent, texts.agent],
    [nms, texts.nms],
  ]);
  const paragraphs = [
    `Wrote ${agent} and ${nms}. They hold new secrets, so only you can read them.`,
    ...(interfaces.length > 0 ? [] : [`Check the mesh interface in ${agent}: ${USUAL_INTERFACE} is a guess.`]),
    plan.dataDir === SYSTEM.dataDir ? asServices(agent, nms) : byHand(agent, nms),
    plan.nms
      ? `This machine must have the address ${plan.nms}. Give each other router a copy of ${agent},\nwith its own interfaces: see ${packaged('docs/deploy.md')}.`
      : `The NMS asks only the agent on this machine. To poll other agents too, see\n${packaged('docs/deploy.md')}.`,
  ];
  await write(process.stdout, `${paragraphs.join('\n\n')}\n`);
}

function planOf(interfaces: readonly string[], { dir, watchOnly = false, nms, mesh = [] }: InitOptions): Plan {
  if (dir === '') throw new InputError('--dir needs the name of a folder');
  const wrong = interfaces.find((name) => !isMeshDeviceName(name));
  if (wrong !== undefined) {
    throw new InputError(`${quote(wrong)} is not an interface's name, such as wlan0; a folder goes after --dir`);
  }
  if ((nms === undefined) !== (mesh.length === 0)) {
    throw new InputError('--nms and --mesh go together, as in: --nms 10.255.0.1 --mesh 10.255.0.0/16');
  }
  return {
    interfaces: interfaces.length > 0 ? [...new Set(interfaces)] : [USUAL_INTERFACE],
    watchOnly,
    nms: nms === undefined ? undefined : addressOf(nms),
    meshPrefixes: mesh.flatMap((typed) => typed.split(',')).map(prefixOf),
    dataDir: resolve(dir) === SYSTEM.dir ? SYSTEM.dataDir : './data',
  };
}

function addressOf(typed: string): Address {
  const address = Address.tryParse(typed.trim());
  if (address?.isHost && address.isRoutable) return address;
  throw new InputError(`--nms is ${quote(typed)}; it must be an address that routers can reach, such as 10.255.0.1`);
}

function prefixOf(typed: string): Address {
  const prefix = typed.includes('/') ? Address.tryParse(typed.trim()) : undefined;
  if (prefix) return prefix.network;
  throw new InputError(`--mesh is ${quote(typed)}; it must be a prefix, such as 10.255.0.0/16 or fd00:ff::/64`);
}

/** One new file beside an old one would not match it. */
function writeAllOrNone(dir: string, files: readonly (readonly [path: string, text: string])[]): void {
  const made: string[] = [];
  try {
    const [taken] = files.find(([path]) => lstatSync(path, { throwIfNoEntry: false })) ?? [];
    if (taken) throw new InputError(`${taken} exists already, so nothing was written; move it, or give another --dir`);
    mkdirSync(dir, { recursive: true });
    for (const [path, text] of files) {
      writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
      made.push(path);
      writeFileSync(path, text, { flush: true });
    }
  } catch (error) {
    for (const path of made) rmSync(path);
    if (error instanceof InputError) throw error;
    const cause = FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new InputError(`cannot write to ${dir}: ${cause}`);
  }
}

function byHand(agent: string, nms: string): string {
  return `Start the agent as root, and then the NMS, which prints a link to log in:
  meshwarden agent --config ${forShell(agent)}
  meshwarden nms --config ${forShell(nms)}`;
}

function asServices(agent: string, nms: string): string {
  return `To run both as services:
  groupadd --system meshwarden
  useradd --system --user-group --shell /usr/sbin/nologin meshwarden-nms
  chgrp meshwarden ${forShell(agent)}
  chgrp meshwarden-nms ${forShell(nms)}
  chmod g+r ${forShell(agent)} ${forShell(nms)}
  cp ${forShell(packaged('packaging'))}/*.service /etc/systemd/system/
  systemctl enable --now meshwarden-agent meshwarden-nms

The link to log in is then in: journalctl -u meshwarden-nms -o cat`;
}

function packaged(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve('meshwarden/package.json')), path);
}

function forShell(word: string): string {
  return /^[\w./@:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
