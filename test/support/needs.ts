import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A path in the folder of reference material (RFCs, captures, real topologies) that may sit beside the checkout. */
export function shared(...parts: string[]) {
  return join(process.env.MESHWARDEN_SHARED ?? join(ROOT, '..', 'shared'), ...parts);
}

export function findProgram(name: string) {
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin']
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

interface Needs {
  /** Paths under `shared()`. */
  shared?: string[];
  programs?: string[];
  root?: boolean;
}

/**
 * A suite that needs something from outside the checkout. Without it the suite is skipped and says why, or fails if
 * MESHWARDEN_NO_SKIP is set. `body` does not run when something is missing, so it may read its files at once.
 */
export function describeWith(needs: Needs, name: string, body: () => void) {
  const missing = [
    ...(needs.shared ?? []).filter((path) => !existsSync(shared(path))).map((path) => `../shared/${path}`),
    ...(needs.programs ?? []).filter((program) => !findProgram(program)),
    ...(needs.root && process.getuid?.() !== 0 ? ['root'] : []),
  ];
  if (missing.length === 0) return describe(name, body);
  const reason = `needs ${missing.join(', ')}`;
  it(name, (context) => {
    if (process.env.MESHWARDEN_NO_SKIP) throw new Error(`${reason}, and skipping is forbidden`);
    process.stdout.write(`skipped: ${name}: ${reason}\n`);
    context.skip(reason);
  });
}
