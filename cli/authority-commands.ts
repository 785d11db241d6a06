/** The commands of router admittance. */
import type { Command } from 'commander';

const REVOCATION = `
To revoke a key, find its serial in the folder's issued.txt, add it to every other router's file, and reload them:
  security: { routerKey: roof-1.key, revoked: ["key:0123456789abcdef"] }`;

export function addAuthorityCommands(program: Command): void {
  const authority = program
    .command('authority')
    .description('give each router a signing key of its own')
    .addHelpText('after', REVOCATION);

  authority
    .command('create')
    .description("create a mesh's authority, on a machine that is not one of its routers")
    .argument('<dir>', 'the folder for its secret and its list of issued keys')
    .action(async (folder: string) => (await import('./authority.ts')).createAuthority(folder));

  authority
    .command('issue')
    .description("write one router's key file")
    .argument('<dir>', "the authority's folder")
    .argument('<identity...>', "the router's originator addresses, or a name for a key that may sign for any address")
    .requiredOption('--out <file>', 'the file to write, for security.routerKey')
    .action(async (folder: string, identities: string[], options: { out: string }) =>
      (await import('./authority.ts')).issueKeys(folder, identities, options.out),
    );
}
