import { expect, it } from 'vitest';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { Log } from './log.ts';

function startLog() {
  const clock = new VirtualClock();
  const lines: Record<string, unknown>[] = [];
  return { clock, lines, log: new Log('info', clock, (line) => lines.push(JSON.parse(line))) };
}

it('limits each kind of line by itself, and tells how many it left out', () => {
  const { clock, lines, log } = startLog();
  for (let number = 0; number < 1000; number++) log.write('warn', 'noisy', { number });
  log.write('error', 'rare');
  log.write('debug', 'below the level');
  expect(lines).toHaveLength(31);
  expect(lines.at(-1)).toMatchObject({ level: 'error', msg: 'rare' });
  clock.runFor(60_000);
  log.write('warn', 'noisy');
  expect(lines.slice(31)).toMatchObject([{ like: 'noisy', lines: 970 }, { msg: 'noisy' }]);
});

it('repeats a lasting trouble once an hour', () => {
  const { clock, lines, log } = startLog();
  for (let minute = 0; minute < 90; minute++) {
    for (const name of ['eth0', 'eth1']) log.remind('warn', 'down', { name });
    clock.runFor(60_000);
  }
  expect(lines.map(({ name }) => name)).toEqual(['eth0', 'eth1', 'eth0', 'eth1']);
});

it('remembers only so many lasting troubles of one kind, and still those of another', () => {
  const { clock, lines, log } = startLog();
  for (let source = 0; source < 1000; source++) log.remind('warn', 'noisy', { source });
  clock.runFor(60_000);
  lines.length = 0;
  for (const source of [255, 256]) log.remind('warn', 'noisy', { source });
  for (const name of ['eth0', 'eth0']) log.remind('warn', 'down', { name });
  expect(lines).toMatchObject([{ source: 256 }, { name: 'eth0' }]);
});
