/**
 * Builds the server and the dashboard beside `dist`, then moves them in, so `dist` is usable at every moment.
 * With --clean, for a package, what earlier builds left goes at once.
 */
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildDashboard } from './build/dashboard.ts';
import { publish } from './build/publish.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

mkdirSync(dist, { recursive: true });
const staging = mkdtempSync(join(dist, '.staging-'));
try {
  execFileSync('npx', ['tsc', '-p', 'tsconfig.build.json', '--outDir', staging], { cwd: root, stdio: 'inherit' });
  chmodSync(join(staging, 'cli/main.js'), 0o755);
  await buildDashboard(root, join(staging, 'dashboards'));
  publish(staging, dist, Date.now(), process.argv.includes('--clean') ? 0 : undefined);
} finally {
  rmSync(staging, { recursive: true, force: true });
}
