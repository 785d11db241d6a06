import { availableParallelism } from 'node:os';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseDuration } from '../../core/duration.ts';
import { wholeNumber } from '../arguments.ts';
import type { StudyOptions } from './study.ts';

/** The field gets denser with every router, and one run of this many already takes minutes. */
const MOST_ROUTERS = 100;
const MOST_SPEED = 50;
/** The manager begins after 10 s, and a round may take 25 s. */
const DURATION = { leastMs: 35_000, mostMs: 3_600_000 };

export function addStudyCommand(program: Command): void {
  program
    .command('study')
    .description('measure SNMP and the NMS on simulated meshes, and write CSV files and a page of charts')
    .addOption(listOption('--routers <n,...>', 'the sizes of the meshes', 2, MOST_ROUTERS, [10, 20, 30, 40, 50]))
    .addOption(listOption('--speeds <m/s,...>', 'of the random walk; 0 stands still', 0, MOST_SPEED, [0, 2]))
    .option('--seeds <n>', 'how many meshes of each size and speed', wholeNumber(1, 1000), 10)
    .option('--first-seed <n>', 'the same seeds give the same figures', wholeNumber(0, 2 ** 32), 1)
    .addOption(
      new Option('--duration <time>', 'how long the manager asks').argParser(duration).default(270_000, '270s'),
    )
    .option('--no-nms', "leave out the NMS's airtime, which takes most of the time")
    .option('--out <dir>', 'the folder for the results', 'study')
    .option('--force', 'overwrite the results that are in it')
    .option('--jobs <n>', 'how many runs go at once', wholeNumber(1, 256), availableParallelism())
    .action(async (options: StudyOptions) => (await import('./study.ts')).runStudy(options));
}

function listOption(flags: string, description: string, least: number, most: number, usual: number[]): Option {
  const parse = (text: string): number[] => {
    try {
      return [...new Set(text.split(',').map(wholeNumber(least, most)))].sort((one, other) => one - other);
    } catch {
      throw new InvalidArgumentError(`It must be whole numbers from ${least} to ${most}, with commas between them.`);
    }
  };
  return new Option(flags, description).argParser(parse).default(usual, usual.join());
}

function duration(text: string): number {
  const durationMs = parseDuration(text) ?? 0;
  if (durationMs >= DURATION.leastMs && durationMs <= DURATION.mostMs) return durationMs;
  throw new InvalidArgumentError('It must be a time with a unit, from 35s to 1h.');
}
