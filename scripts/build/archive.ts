/** The agent for a router that has only Node.js: bundled JavaScript, and koffi's native code for one CPU. */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { build, type Metafile, type Plugin } from 'esbuild';
import { copyKoffi } from './koffi.ts';
import { noticesOf, packagesIn } from './notices.ts';

/** Each is implemented by the file of its name in cli/. */
const COMMANDS = ['agent', 'show', 'set', 'keys'];
const FILES = ['LICENSE', 'packaging/meshwarden-agent.service', 'packaging/agent.example.yaml'];

/** Returns the archive's path. `cpu` is one of koffi's, or `any` to do without it. */
export async function buildArchive(root: string, cpu: string, outDir: string): Promise<string> {
  const { name, version, license, type, engines, exports } = JSON.parse(
    readFileSync(join(root, 'package.json'), 'utf8'),
  );
  const scratch = mkdtempSync(join(tmpdir(), 'meshwarden-archive-'));
  const top = `meshwarden-agent-${version}`;
  const folder = join(scratch, top);
  const path = resolve(outDir, `${top}-linux-${cpu}.tar.gz`);
  try {
    const packages = packagesIn([await bundle(root, join(folder, 'lib'))]);
    if (cpu !== 'any') {
      copyKoffi(root, cpu, join(folder, 'lib/koffi'));
      packages.push('node_modules/koffi');
    }
    for (const file of FILES) cpSync(join(root, file), join(folder, basename(file)));
    writeFileSync(join(folder, 'licenses.txt'), noticesOf(root, packages));
    const manifest = { name, version, license, type, engines, exports, private: true, commands: COMMANDS };
    writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, undefined, 2)}\n`);
    symlinkSync('lib/main.js', join(folder, 'meshwarden'));
    mkdirSync(outDir, { recursive: true });
    // Root unpacks it and an unprivileged user runs it, so neither the builder's uid nor their umask may come along.
    execFileSync('chmod', ['-R', 'u=rwX,go=rX', folder]);
    execFileSync('tar', ['--owner=0', '--group=0', '--numeric-owner', '-czf', path, '-C', scratch, top]);
    return path;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function bundle(root: string, outdir: string): Promise<Metafile> {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['cli/main.ts'],
    outdir,
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    format: 'esm',
    // What is imported late stays so, which the agent's memory depends on.
    splitting: true,
    // Names and short lines stay, so that a stack trace from a roof can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    legalComments: 'none',
    // The CommonJS packages call require for Node's own modules.
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
    plugins: [routerOnly(join(root, 'cli'))],
    logLevel: 'warning',
    metafile: true,
  });
  const heavy = Object.keys(metafile.inputs).find((input) => /fastify|sqlite/.test(input));
  if (heavy) throw new Error(`the agent's archive must not hold ${heavy}`);
  return metafile;
}

function routerOnly(cli: string): Plugin {
  return {
    name: 'router-only',
    setup({ onResolve }) {
      // The loader in koffi itself would also look for native code outside the archive.
      onResolve({ filter: /^koffi$/ }, () => ({ path: './koffi/index.js', external: true }));
      // cli/edition.ts refuses the other commands before they are imported.
      onResolve({ filter: /\.ts$/ }, ({ kind, path, resolveDir }) => {
        const isCommand = kind === 'dynamic-import' && resolve(resolveDir, path).startsWith(cli);
        return isCommand && !COMMANDS.includes(basename(path, '.ts')) ? { path, external: true } : undefined;
      });
    },
  };
}
