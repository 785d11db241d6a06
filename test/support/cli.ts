import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './needs.ts';

/** Runs the built `meshwarden` to its end. */
export function runCli(words: string, env: Record<string, string> = {}) {
  const args = [join(ROOT, 'dist/cli/main.js'), ...words.split(' ')];
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, args, { env }, (error, stdout, stderr) =>
      resolve({ code: Number(error?.code ?? 0), stdout, stderr }),
    );
  });
}
