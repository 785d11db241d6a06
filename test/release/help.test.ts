import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { beforeAll, expect, it, vi } from 'vitest';
import { ROOT } from '../support/needs.ts';

const commands = new Map<string, Command>();
let ran: string | undefined;

// The real program, in which a command only notes that it would have run.
beforeAll(async () => {
  const parse = vi.spyOn(Command.prototype, 'parseAsync').mockResolvedValue(new Command());
  await import('../../cli/main.ts');
  const visit = (command: Command, path: string) => {
    commands.set(path, command.exitOverride().configureOutput({ writeErr: () => {} }));
    for (const child of command.commands) visit(child, `${path} ${child.name()}`);
    if (command.commands.length > 0) return;
    command.action(() => {
      ran = path;
    });
  };
  visit(parse.mock.contexts[0] as Command, 'meshwarden');
  parse.mockRestore();
});

function commandOf(line: string) {
  ran = undefined;
  commands.get('meshwarden').parse(line.split(/ +/).slice(1), { from: 'user' });
  return ran;
}

function examplesOf(command: Command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help.split('\nExamples:\n')[1]?.match(/(?<=^ {2})meshwarden .*/gm) ?? [];
}

it('shows examples for every command, and each is a valid use of it', () => {
  expect(commands.size).toBeGreaterThan(10);
  for (const [path, command] of commands) {
    expect(examplesOf(command), `${path} has no example in cli/examples.ts`).not.toEqual([]);
    for (const example of examplesOf(command)) expect(commandOf(example), example).toContain(path);
  }
});

it('would notice an example that is out of date', () => {
  expect(() => commandOf('meshwarden demo --nodes 5')).toThrow('unknown option');
  expect(() => commandOf('meshwarden backup --config nms.yaml')).toThrow('--out');
});

it.each(['cli', 'deploy', 'monitor'])('has only valid command lines in docs/%s.md', (page) => {
  const text = readFileSync(join(ROOT, `docs/${page}.md`), 'utf8');
  const lines = text.match(/(?<=^(?:\$ )?)meshwarden [a-z][^#>\n]*/gm) ?? [];
  expect(lines.length).toBeGreaterThan(1);
  for (const line of lines) expect(commandOf(line.trim()), line).toBeDefined();
});
