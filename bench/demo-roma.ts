/** How soon the calm demo of Ninux Roma is complete in the API, and what share of a core the demo then takes. Linux only. */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDemo, until } from '../test/support/demo.ts';
import { shared } from '../test/support/needs.ts';
import { componentOf, showsAll } from '../test/support/roma.ts';

const ROMA = shared('topologies', 'ninux-roma.netjson.json');
const SETTLE_MS = 15_000;
const WINDOW_MS = 30_000;
/** USER_HZ is 100 on every Linux. */
const TICK_MS = 10;

function cpuMs(pid: number): number {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .replace(/^.*\) /, '')
    .split(' ')
    .slice(11, 13);
  return TICK_MS * (Number(user) + Number(system));
}

async function measure(calm: boolean): Promise<Record<string, number | undefined>> {
  const startMs = performance.now();
  const seconds = (): number => Math.round((performance.now() - startMs) / 100) / 10;
  const demo = await startDemo(['--topology', ROMA, ...(calm ? ['--calm'] : [])]);
  try {
    const listening = seconds();
    const truth = componentOf(ROMA, demo.home);
    if (calm) await until('the whole mesh', () => showsAll(demo, truth));
    const complete = calm ? { 'complete (s)': seconds() } : {};
    await sleep(SETTLE_MS);
    const beforeMs = cpuMs(demo.pid);
    await sleep(WINDOW_MS);
    const residentKib = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${demo.pid}/status`, 'utf8'))?.[1]);
    return {
      'listening (s)': listening,
      ...complete,
      'share of a core': Number(((cpuMs(demo.pid) - beforeMs) / WINDOW_MS).toFixed(2)),
      'resident (MiB)': Math.round(residentKib / 1024),
    };
  } finally {
    await demo.stop();
  }
}

console.table({ '--calm': await measure(true), 'loss and faults': await measure(false) });
