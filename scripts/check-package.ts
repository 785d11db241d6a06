/**
 * Packs the package, installs it outside the checkout as a user would, and runs it there.
 * With --git it installs the last commit from a git URL instead, which takes a minute more.
 */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';

const SHIPPED = /^(LICENSE|README\.md|package\.json|docs\/.+|packaging\/.+|dist\/dashboards\/.+|dist\/.+\.js)$/;
const MOST_BYTES = 2e6;
const ROUTERS = 6;
const PATIENCE_MS = 120_000;

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'meshwarden-package-'));
const home = join(scratch, 'user');
const installed = join(home, 'node_modules/meshwarden');
const cli = join(home, 'node_modules/.bin/meshwarden');
// What `npm run` has put there would point a user's npm back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_config_(local_prefix|loglevel)$/.test(name)),
);

try {
  install(process.argv.includes('--git') ? `git+${pathToFileURL(root)}` : pack());
  checkFiles();
  checkCommands();
  await checkDemo();
  process.stdout.write('The package installs outside the checkout, and its demo runs there.\n');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function pack(): string {
  const [{ filename, size, entryCount }] = JSON.parse(
    run(root, 'npm', 'pack', '--json', '--pack-destination', scratch),
  );
  process.stdout.write(`${filename}: ${entryCount} files, ${(size / 1e6).toFixed(2)} MB\n`);
  assert.ok(size <= MOST_BYTES, `the tarball has ${size} bytes`);
  return join(scratch, filename);
}

function install(source: string): void {
  mkdirSync(home);
  writeFileSync(join(home, 'package.json'), '{}');
  offerCompiledSqlite();
  // The tarball has no lock file, so this meets the newest versions that its ranges allow.
  run(home, 'npm', 'install', '--engine-strict', '--loglevel=error', source);
}

/** Compiling takes minutes. The installer of better-sqlite3 takes a build of its exact version from this folder. */
function offerCompiledSqlite(): void {
  const sqlite = join(root, 'node_modules/better-sqlite3');
  const { version } = JSON.parse(readFileSync(join(sqlite, 'package.json'), 'utf8'));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  run(sqlite, 'tar', '-czf', join(scratch, name), 'build/Release/better_sqlite3.node');
  env.npm_config_better_sqlite3_local_prebuilds = scratch;
}

function checkFiles(): void {
  const files = readdirSync(installed, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name).slice(installed.length + 1))
    .filter((file) => !file.startsWith('node_modules/'));
  const code = files.filter((file) => /^dist\/(?!dashboards\/)/.test(file));
  const stray = files.filter((file) => !SHIPPED.test(file) || /\.test\.|\/\.|\/fixtures\//.test(file));
  const stale = code.filter((file) => !existsSync(join(root, file.replace(/^dist\/(.*)\.js$/, '$1.ts'))));
  const needed = ['LICENSE', 'dist/dashboards/licenses.txt', 'packaging/meshwarden-nms.service', 'docs/deploy.md'];
  const missing = needed.filter((file) => !files.includes(file));
  assert.deepEqual({ stray, stale, missing }, { stray: [], stale: [], missing: [] });

  // A package that only a rare command imports would be missed by running the usual ones.
  const modules = code.filter((file) => file !== 'dist/cli/main.js').map((file) => join(installed, file));
  const importAll = 'for (const path of process.argv.slice(1)) await import(path)';
  run(home, process.execPath, '--input-type=module', '--eval', importAll, ...modules);
}

function checkCommands(): void {
  assert.match(run(home, cli, '--help'), /Examples:/);
  assert.match(run(home, cli, 'mibs', '--out', 'mibs'), /^Wrote [1-9]/);
  assert.ok(run(home, cli, 'init').includes(join(installed, 'docs/deploy.md')));
  assert.match(run(home, cli, 'keys', '--config', 'nms.yaml'), /authKey/);
}

async function checkDemo(): Promise<void> {
  const options = ['--routers', `${ROUTERS}`, '--calm', '--no-history', '--port', '0', '--data', 'demo'];
  const demo = spawn(cli, ['demo', ...options], { cwd: home, stdio: ['ignore', 'ignore', 'inherit'] });
  const exited = once(demo, 'exit');
  const until = async (what: string, probe: () => boolean | Promise<boolean>): Promise<void> => {
    for (const endMs = Date.now() + PATIENCE_MS; !(await probe()); await sleep(250)) {
      assert.ok(demo.exitCode === null && Date.now() < endMs, `gave up waiting for ${what}`);
    }
  };
  try {
    const path = join(home, 'demo/demo.json');
    await until('demo.json', () => existsSync(path));
    const { url, token } = JSON.parse(readFileSync(path, 'utf8'));
    const get = async (route: string): Promise<string> => {
      const response = await fetch(url + route, { headers: { authorization: `Bearer ${token}` } });
      assert.equal(response.status, 200, route);
      return response.text();
    };
    await until('all routers', async () => (await get('/api/v1/routers')).match(/"state":"up"/g)?.length === ROUTERS);
    const assets = (await get('/')).match(/\/assets\/[^"]+/g) ?? [];
    assert.ok(assets.some((asset) => asset.endsWith('.js')));
    for (const asset of assets) await get(asset);
    assert.match(run(home, cli, 'show', 'neighbors', '--config', path), /symmetric/);
  } finally {
    demo.kill();
    await exited;
  }
  assert.equal(demo.exitCode, 0);
}
