#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { InputError } from '../core/errors.ts';
import { SCENARIO_NAMES } from '../lab/scenarios/names.ts';
import { MAX_DEMO_ROUTERS } from '../lab/topology/topology.ts';
import { wholeNumber } from './arguments.ts';
import { addAuthorityCommands } from './authority-commands.ts';
import type { DemoOptions } from './demo.ts';
import { keepOnly } from './edition.ts';
import { addExamples } from './examples.ts';
import type { InitOptions } from './init.ts';
import { addRemoteCommands } from './remote/commands.ts';
import { addStudyCommand } from './study/command.ts';

// Each command imports its implementation only when it runs, so that `agent` loads neither Fastify nor SQLite.
const manifest = createRequire(import.meta.url)('meshwarden/package.json') as { version: string; commands?: string[] };
const program = new Command('meshwarden')
  .description('Shows which links of an OLSRv2 mesh are unstable, and tunes its routers over SNMPv3.')
  .version(manifest.version)
  .showHelpAfterError('(add --help to see the options)');

program
  .command('demo')
  .description('run a simulated mesh, with the NMS and the dashboard on it')
  .addOption(new Option('--topology <file>', 'the mesh, in any format that `topology` reads').conflicts('routers'))
  .option('--routers <n>', 'how many routers a generated mesh has', wholeNumber(1, MAX_DEMO_ROUTERS), 30)
  .option('--seed <n>', 'the same seed gives the same mesh and faults', wholeNumber(0, Number.MAX_SAFE_INTEGER), 1)
  .addOption(
    new Option('--scenario <name>', 'show an extension, in place of the unstable links').choices(SCENARIO_NAMES),
  )
  .option('--calm', 'no scripted faults and no packet loss')
  .option('--no-history', 'do not run the mesh ahead first to fill the charts')
  .option(
    '--port <n>',
    'the HTTP port on 127.0.0.1; 0 takes any (default: 8080, if it is free)',
    wholeNumber(0, 65_535),
  )
  .option('--data <dir>', 'where demo.json and the history go (default: a temporary folder)')
  .action(async (options: DemoOptions) => (await import('./demo.ts')).runDemo(options));

program
  .command('init')
  .description('write a matching agent.yaml and nms.yaml, with new secrets')
  .argument('[interface...]', "this machine's mesh interfaces (default: wlan0)")
  .option('--dir <dir>', 'the folder to write them to; /etc/meshwarden for the systemd units', '.')
  .addOption(new Option('--watch-only', 'learn the mesh, but route and relay nothing').conflicts(['nms', 'mesh']))
  .option('--nms <address>', "this machine's address in the mesh, to poll other agents from")
  .option('--mesh <prefix...>', "the routers' addresses; the NMS contacts no others")
  .action(async (interfaces: string[], options: InitOptions) => (await import('./init.ts')).init(interfaces, options));

program
  .command('agent')
  .description('route for an OLSRv2 mesh on this Linux machine, and answer SNMP')
  .argument('[interface...]', 'the mesh interfaces, to run without a file')
  .option('--config <file>', "the agent's YAML file")
  .action(async (interfaces: string[], options: { config?: string }) =>
    (await import('./agent.ts')).runAgent(options.config, interfaces),
  );

program
  .command('nms')
  .description('watch a mesh over SNMPv3, and serve the dashboard')
  .requiredOption('--config <file>', "the NMS's YAML file")
  .action(async (options: { config: string }) => (await import('./nms.ts')).runNms(options.config));

addRemoteCommands(program);
addAuthorityCommands(program);
addStudyCommand(program);

program
  .command('backup')
  .description("copy the NMS's database while it runs")
  .requiredOption('--config <file>', "the NMS's YAML file")
  .requiredOption('--out <file>', 'the copy to make')
  .action(async ({ config, out }: { config: string; out: string }) =>
    (await import('./backup.ts')).runBackup(config, out),
  );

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

const has = (name: string): boolean => manifest.commands?.includes(name) ?? true;
addExamples(program, has);

try {
  keepOnly(program, has, process.argv[2]);
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  process.stderr.write(`meshwarden: ${error.message}\n`);
  process.exit(1);
}
