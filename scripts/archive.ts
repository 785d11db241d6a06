/** `npm run archive -- [CPU...]` writes the agent's archives into the current folder. See docs/deploy.md. */
import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Argument, Command } from 'commander';
import { messageOf } from '../core/errors.ts';
import { buildArchive } from './build/archive.ts';
import { CPUS } from './build/koffi.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const program = new Command('npm run archive --')
  .addArgument(
    new Argument('[cpu...]', 'what `node -p process.arch` prints on the router; "any" has no native code')
      .choices([...CPUS, 'any'])
      .default([CPUS.includes(process.arch) ? process.arch : 'any']),
  )
  .option('--out <dir>', 'the folder to write to', '.')
  .parse();

try {
  for (const cpu of program.processedArgs[0] as string[]) {
    const path = await buildArchive(root, cpu, program.opts().out);
    process.stdout.write(`Wrote ${path} (${(statSync(path).size / 1e6).toFixed(2)} MB).\n`);
  }
} catch (error) {
  program.error(messageOf(error));
}
