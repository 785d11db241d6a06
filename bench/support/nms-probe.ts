/** Loaded into the built NMS before it starts: it takes readings, and can run the hourly upkeep at once. */
import { writeFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { pathToFileURL } from 'node:url';
import { serveCalls } from './calls.ts';
import type { ProbeCalls } from './nms-process.ts';

const TICK_MS = 20;

const built = new URL('../nms/history/upkeep.js', pathToFileURL(process.argv[1] as string));
const { Upkeep }: typeof import('../../nms/history/upkeep.ts') = await import(built.href);
let upkeep: InstanceType<typeof Upkeep> | undefined;
const { start } = Upkeep.prototype;
Upkeep.prototype.start = function () {
  upkeep = this;
  start.call(this);
};

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

let longestMs = 0;
let peakBytes = 0;
let tick = { atMs: performance.now(), cpuMs: cpuMs() };
setInterval(() => {
  const now = { atMs: performance.now(), cpuMs: cpuMs() };
  // The lesser of the two leaves out the time in which other programs had the core.
  longestMs = Math.max(longestMs, Math.min(now.atMs - tick.atMs, now.cpuMs - tick.cpuMs));
  tick = now;
}, TICK_MS).unref();
setInterval(() => {
  peakBytes = Math.max(peakBytes, process.memoryUsage.rss());
}, 10 * TICK_MS).unref();

const session = new Session();
serveCalls<ProbeCalls>({
  read() {
    const writtenBytes = 512 * process.resourceUsage().fsWrite;
    const reading = { atMs: performance.now(), cpuMs: cpuMs(), writtenBytes, longestMs, peakBytes };
    [longestMs, peakBytes] = [0, process.memoryUsage.rss()];
    return reading;
  },
  upkeep: () => upkeep?.run(),
  async startProfile() {
    session.connect();
    await session.post('Profiler.enable');
    await session.post('Profiler.start');
  },
  async saveProfile(path) {
    writeFileSync(path, JSON.stringify((await session.post('Profiler.stop')).profile));
    session.disconnect();
  },
});
