/** The kernel is reached through iproute2's `ip`, which every Linux has and which needs no native module. */
import { execFile } from 'node:child_process';
import { delimiter } from 'node:path';

const TIME_LIMIT_MS = 30_000;

/** An ordinary user's PATH lacks sbin. */
export const IP_ENVIRONMENT: NodeJS.ProcessEnv = {
  PATH: [process.env.PATH ?? [], '/usr/sbin', '/sbin', '/usr/bin', '/bin'].flat().join(delimiter),
};

interface Outcome {
  readonly stdout: string;
  readonly stderr: string;
  readonly failure: Error | undefined;
}

/** What it printed. */
export async function runIp(...args: string[]): Promise<string> {
  const { stdout, failure } = await execute(args, '');
  if (failure) throw failure;
  return stdout;
}

/** Runs all the commands in one process, and gives the cause for each that failed, by its position. */
export async function runIpBatch(commands: readonly string[]): Promise<Map<number, string>> {
  const causes = new Map<number, string>();
  if (commands.length === 0) return causes;
  const { stderr, failure } = await execute(['-force', '-batch', '-'], `${commands.join('\n')}\n`);
  for (const [, cause = '', line] of stderr.matchAll(/(.*?)Command failed -:(\d+)\n/gs)) {
    causes.set(Number(line) - 1, cause.replace('RTNETLINK answers: ', '').trim());
  }
  if (failure && causes.size === 0) throw failure;
  return causes;
}

function execute(args: readonly string[], input: string): Promise<Outcome> {
  const options = { env: IP_ENVIRONMENT, timeout: TIME_LIMIT_MS, killSignal: 'SIGKILL', maxBuffer: 2 ** 27 } as const;
  return new Promise((resolve) => {
    const child = execFile('ip', args, options, (error, stdout, stderr) => {
      const cause = stderr.trim().split('\n', 1)[0] || error?.signal || error?.code;
      resolve({ stdout, stderr, failure: error ? new Error(`ip ${args.join(' ')}: ${cause}`) : undefined });
    });
    // If it ends before it has read everything, its exit status tells.
    child.stdin?.on('error', () => {}).end(input);
  });
}
