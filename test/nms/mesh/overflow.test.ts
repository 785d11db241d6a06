/** A partition that outlasts a router's log, held to the lab's own log. */
import { expect, it } from 'vitest';
import { flap } from '../../../lab/scenario.ts';
import type { Stability } from '../../../nms/http/api.ts';
import { at, meshOf, startLab } from '../../support/lab.ts';
import { MINUTE, SECOND, watch } from '../support.ts';
import { TOLERANCE_MS } from './truth.ts';

it('shows what a full log has lost as a gap, invents nothing, and finds the neighbors as they are', async () => {
  const lab = startLab(meshOf('1-2 2-3'), { home: at(1), logOctets: 4096 });
  const from = new Date(lab.clock.wallTime()).toISOString();
  const nms = await watch(lab, { pollIntervalMs: MINUTE });
  await nms.run(2 * MINUTE);
  lab.mesh.setLink(at(1), at(2), 'down');
  flap(lab.mesh, at(2), at(3), { downMs: 8 * SECOND, upMs: 4 * SECOND, times: 150 });
  await lab.clock.runForAsync(31 * MINUTE, 200);
  lab.mesh.setLink(at(1), at(2), 'up');
  await nms.run(3 * MINUTE);

  const truth = lab.mesh.log.of('neighbor').filter(({ router }) => router === at(3));
  const told = await nms.events(at(3));
  const isTrue = ({ at: time, state }: (typeof told)[number]) =>
    truth.some((real) => real.state === state && Math.abs(real.wallTime - Date.parse(time)) < TOLERANCE_MS);
  expect(told.filter((event) => !isTrue(event))).toEqual([]);
  expect([told.length < truth.length, told.at(-1)?.state]).toEqual([true, 'symmetric']);
  expect(await nms.links()).toEqual(['10.0.0.1 10.0.0.2', '10.0.0.2 10.0.0.3']);

  const to = new Date(Date.parse(from) + 34 * MINUTE).toISOString();
  const { bins } = await nms.get<Stability>(
    `/routers/${at(3)}/reports/stability?measure=neighbor-status&bins=34&from=${from}&to=${to}`,
  );
  const counts = bins.map(({ count, observedMs }) => (observedMs === 0 || observedMs === MINUTE ? count : 'part'));
  const trueCounts = bins.map((bin) => {
    const within = truth.filter(({ wallTime }) => wallTime >= Date.parse(bin.from) && wallTime < Date.parse(bin.to));
    return within.filter(({ state, previous }) => state === 'symmetric' || previous === 'symmetric').length;
  });
  expect(counts.filter((count, n) => typeof count === 'number' && count !== trueCounts[n])).toEqual([]);
  expect([bins[0]?.count, counts[5], counts[30]]).toEqual([1, null, 10]);
});
