/** koffi's native code is one small package for each CPU, which picks its glibc or musl build by itself. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** As `process.arch` names them. */
export const CPUS: readonly string[] = ['arm', 'arm64', 'ia32', 'loong64', 'ppc64', 'riscv64', 'x64'];

/** Fills `folder` with that package. One for another CPU than this machine's is fetched, and held to the lock file. */
export function copyKoffi(root: string, cpu: string, folder: string): void {
  const name = `@koromix/koffi-linux-${cpu}`;
  const installed = join(root, 'node_modules', name);
  if (existsSync(installed)) {
    cpSync(installed, folder, { recursive: true });
    return;
  }
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const { version, integrity } = packages[`node_modules/${name}`];
  mkdirSync(folder, { recursive: true });
  const printed = execFileSync('npm', ['pack', '--loglevel=error', `${name}@${version}`], { cwd: folder });
  const tarball = join(folder, printed.toString().trim());
  if (`sha512-${createHash('sha512').update(readFileSync(tarball)).digest('base64')}` !== integrity) {
    throw new Error(`${name}@${version} is not the package that package-lock.json records`);
  }
  execFileSync('tar', ['-xzf', tarball, '--strip-components=1'], { cwd: folder });
  rmSync(tarball);
}
