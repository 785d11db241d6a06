/**
 * The built NMS on 1,000 and on 10,000 routers, each a real SNMP engine on loopback (support/fleet.ts).
 *
 * It finds them all from one seed. Then a tenth die at once, and the failure lasts until all of these are unreachable.
 * The steady state follows, and then the hourly upkeep. From the failure on, dashboards keep asking. The sizes run side
 * by side to save time, but only one discovery runs at a time.
 */
import { Command, InvalidArgumentError } from 'commander';
import { MIX, percentile } from './support/dashboard-load.ts';
import { type Outcome, type Phase, runScale } from './support/nms-scale-run.ts';
import { count } from './support/options.ts';

function sizes(text: string): number[] {
  const counts = text.split(',').map(count);
  if (counts.some((one) => one < 10 || one > 20_000)) throw new InvalidArgumentError('A size is from 10 to 20000.');
  return counts;
}

const options = new Command('nms-scale')
  .option('--routers <n,n>', 'the sizes', sizes, [1000, 10_000])
  .option('--interval <s>', 'between two polls of a router', count, 60)
  .option('--backlog <s>', 'how long the routers have recorded when the NMS starts', count, 300)
  .option('--steady <s>', 'how long the steady state is measured', count, 120)
  .option('--profile <dir>', "where to write the NMS's CPU profile of each phase")
  .parse()
  .opts<{ routers: number[]; interval: number; backlog: number; steady: number; profile?: string }>();

const round = (value: number, digits = 0): number => Number(value.toFixed(digits));
const megabytes = (...phases: Phase[]): number => round(Math.max(...phases.map(({ peakBytes }) => peakBytes)) / 1e6);
const coreShare = ({ cpuMs, wallMs }: Phase): number => cpuMs / wallMs;

function print(routers: number, { phases, status, hellos, reportsMs }: Outcome): void {
  const { routers: states, links, openAlerts } = status;
  console.log(
    `\n${routers} routers: ${states.up} up, ${states.unreachable} unreachable, ${links.up} links up, ${links.down} down,`,
    `${openAlerts} alerts open, ${hellos} HELLOs stored`,
  );
  const rows = Object.entries(phases).map(([name, phase]) => [
    name,
    {
      s: round(phase.wallMs / 1000, 1),
      'CPU s': round(phase.cpuMs / 1000, 1),
      'of a core': round(coreShare(phase), 3),
      'peak MB': megabytes(phase),
      'MB written': round(phase.writtenBytes / 1e6),
      polls: phase.polls,
      late: phase.latePolls,
      'longest stretch ms': round(phase.longestMs),
      ...(phase.timings.length > 0 && { 'API p99 ms': round(percentile(phase.timings, 0.99)) }),
    },
  ]);
  console.table(Object.fromEntries(rows));
  const requests = Object.keys(MIX).map((name) => {
    const own = phases.steady.timings.filter((timing) => timing.name === name);
    return [name, { 'median ms': round(percentile(own, 0.5), 1), 'slowest ms': round(percentile(own, 1), 1) }];
  });
  const reports = Object.entries(reportsMs).map(([name, tookMs]) => [name, { 'once, ms': round(tookMs) }]);
  console.table(Object.fromEntries([...requests, ...reports]));
}

function printTargets([small, large]: [Outcome, Outcome]): void {
  const { steady } = large.phases;
  const growth = (figure: (phases: Outcome['phases']) => number): number =>
    round(figure(large.phases) / figure(small.phases), 1);
  const peak = (phases: Outcome['phases']): number => megabytes(...Object.values(phases));
  console.table({
    'share of a core, steady': { figure: round(coreShare(steady), 3), target: 'under 0.5' },
    'MB, in any phase': { figure: peak(large.phases), target: 'under 500' },
    'late polls, steady': { figure: steady.latePolls, target: '0' },
    'API p99 ms, steady': { figure: round(percentile(steady.timings, 0.99)), target: 'under 100' },
    'growth of CPU time, steady': { figure: growth((phases) => coreShare(phases.steady)), target: 'at most 12' },
    'growth of CPU time, discovery': { figure: growth((phases) => phases.discovery.cpuMs), target: 'at most 12' },
    'growth of memory': { figure: growth(peak), target: 'at most 12' },
  });
}

const runs: Promise<Outcome>[] = [];
for (const [position, routers] of options.routers.entries()) {
  const plan = {
    routers,
    block: 64 + position,
    intervalMs: 1000 * options.interval,
    backlogMs: 1000 * options.backlog,
    steadyMs: 1000 * options.steady,
    profileDir: options.profile,
  };
  await new Promise<void>((discovered) => runs.push(runScale(plan, discovered)));
}
const outcomes = await Promise.all(runs);
for (const [position, outcome] of outcomes.entries()) print(options.routers[position] as number, outcome);
printTargets([outcomes[0] as Outcome, outcomes.at(-1) as Outcome]);
