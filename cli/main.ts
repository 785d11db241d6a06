#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { InputError } from '../core/errors.ts';

// Each command imports its implementation only when it runs, so that `agent` loads neither Fastify nor SQLite.
const { version } = createRequire(import.meta.url)('meshwarden/package.json') as { version: string };
const program = new Command('meshwarden')
  .description('Shows which links of an OLSRv2 mesh are unstable, and tunes its routers over SNMPv3.')
  .version(version)
  .showHelpAfterError('(add --help to see the options)');

program
  .command('nms')
  .description('watch a mesh over SNMPv3, and serve the dashboard')
  .requiredOption('--config <file>', "the NMS's YAML file")
  .action(async (options: { config: string }) => (await import('./nms.ts')).runNms(options.config));

program
  .command('mibs')
  .description('write the MIB modules as text')
  .requiredOption('--out <dir>', 'the folder to write them to')
  .action(async (options: { out: string }) => (await import('./mibs.ts')).writeMibs(options.out));

program
  .command('topology')
  .description('print a topology file as a NetJSON NetworkGraph')
  .argument('<file>', 'NetJSON, olsrd jsoninfo, meshviewer.json or meshnet-lab')
  .action(async (file: string) => (await import('./topology.ts')).printTopology(file));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  process.stderr.write(`meshwarden: ${error.message}\n`);
  process.exit(1);
}
