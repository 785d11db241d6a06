/**
 * What each protection costs a router in octets and CPU time. Sizes of lab meshes may be given as arguments. Without
 * them, as root and after a build, real agents are measured too.
 */
import { costsOfAgents } from './support/security-agents.ts';
import { type Cost, costsInLab, LEVELS } from './support/security-lab.ts';

const typed = process.argv.slice(2);
if (typed.some((size) => !/^[1-9]\d+$/.test(size))) throw new Error('a size is a whole number of routers, from 10');
const sizes = [...new Set(typed.length > 0 ? typed.map(Number) : [10, 20, 30, 40, 50])];

const rounded = (value: number): number => Number(value.toPrecision(3));
const mean = (values: readonly number[]): number => values.reduce((sum, one) => sum + one, 0) / values.length;

/** A router hears each other's TCs, so its cost is a straight line in the size of the mesh. By least squares. */
function largestMeshes(costs: readonly Cost[]): Record<string, number> {
  const [size, cpuMs] = [mean(sizes), mean(costs.map((cost) => cost.cpuMs))];
  const slope =
    mean(costs.map((cost) => (cost.routers - size) * (cost.cpuMs - cpuMs))) / mean(sizes.map((n) => (n - size) ** 2));
  const base = cpuMs - slope * size;
  return {
    'CPU µs/s for each further router': rounded(1000 * slope),
    'routers that together fill a core': Math.floor((Math.sqrt(base ** 2 + 4000 * slope) - base) / (2 * slope)),
  };
}

// So that the compiler has finished.
costsInLab(10);
const bySize = sizes.map(costsInLab);
console.table(
  bySize.flatMap((costs) =>
    costs.map(({ routers, level, octets, cpuMs }) => ({
      routers,
      level,
      'octets/s': Math.round(octets),
      'CPU ms/s': rounded(cpuMs),
      'times none': rounded(cpuMs / (costs[0]?.cpuMs ?? NaN)),
    })),
  ),
);
if (sizes.length > 1) {
  console.table(
    LEVELS.map((level) => ({ level, ...largestMeshes(bySize.flat().filter((one) => one.level === level)) })),
  );
}
if (typed.length === 0 && process.getuid?.() === 0) {
  const { routers, none, sharedKey } = await costsOfAgents();
  const cpu = { 'none, CPU ms/s': rounded(none), 'sharedKey, CPU ms/s': rounded(sharedKey) };
  console.table([{ 'real agents': routers, ...cpu, 'times none': rounded(sharedKey / none) }]);
} else if (typed.length === 0) console.log('Real agents are left out, since network namespaces need root.');
