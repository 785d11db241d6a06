/** The commands that talk to one agent, or prepare for it. */
import { Argument, type Command } from 'commander';
import { type RemoteOptions, withRemoteOptions, withUserOptions } from './options.ts';

export function addRemoteCommands(program: Command): void {
  withRemoteOptions(program.command('show'))
    .description('print what a router knows')
    .addArgument(new Argument('<what>').choices(['neighbors', 'routes', 'topology']))
    .option('--json', 'print JSON instead of a table')
    .action(async (what: 'neighbors' | 'routes' | 'topology', options: RemoteOptions) =>
      (await import('../show.ts')).show(what, options),
    );

  withRemoteOptions(program.command('set'))
    .description("change a router's parameters, all or none")
    .argument('<name=value...>', 'as in helloInterval=4s; the value "formula" or "file" hands a parameter back')
    .option('--interface <name>', 'only on this mesh interface (default: on all)')
    .action(async (words: string[], options: RemoteOptions) => (await import('../set.ts')).set(words, options));

  withUserOptions(program.command('keys'))
    .description("derive keys that open one router only, to put in its file instead of the mesh's passphrases")
    .option('--engine-id <hex>', "the router's SNMP engine id (default: a new one)")
    .action(async (options: RemoteOptions) => (await import('../keys.ts')).printKeys(options));
}
