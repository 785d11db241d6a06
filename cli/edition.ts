/** The agent's archive is this same program with fewer commands. Its package.json lists them. */
import { type Command, Help } from 'commander';
import { InputError } from '../core/errors.ts';

/** Takes the other commands out of the help, and refuses `wanted` if it is one of them. */
export function keepOnly(program: Command, has: (name: string) => boolean, wanted: string | undefined): void {
  const isLeftOut = (command: Command): boolean => program.commands.includes(command) && !has(command.name());
  if (program.commands.some((command) => command.name() === wanted && isLeftOut(command))) {
    throw new InputError(`this is the agent's archive, which has no "${wanted}"; the full package has it`);
  }
  program.configureHelp({
    visibleCommands: (parent) => new Help().visibleCommands(parent).filter((command) => !isLeftOut(command)),
  });
}
