/** The kinds that come from the routers' logs, and the NMS's watch on itself. */
import { describe, expect, it, vi } from 'vitest';
import { seededRandom } from '../../../core/random.ts';
import { flap } from '../../../lab/scenario.ts';
import type { ReportEvent } from '../../../mibs/report/events.ts';
import { DEFAULT_OPTIONS } from '../../../nms/alerts/settings.ts';
import type { Observation } from '../../../nms/collect/observation.ts';
import type { RouterRecord } from '../../../nms/store/mesh/routers.ts';
import { at } from '../../support/lab.ts';
import { MINUTE, SECOND } from '../support.ts';
import { alertsAlone, watchLab, webServer, withChannels } from './support.ts';

const HALF_HEARD: ReportEvent = {
  kind: 'neighbor',
  neighbor: at(9),
  previous: 'down',
  state: 'asymmetric',
  cause: 'unknown',
};
const LOST: ReportEvent = {
  kind: 'neighbor',
  neighbor: at(9),
  previous: 'symmetric',
  state: 'down',
  cause: 'timedOut',
};
const HELLO: ReportEvent = { kind: 'hello', family: 'ipv4', ifIndex: 1, triggered: true };
const ROUTES: ReportEvent = { kind: 'routes', family: 'ipv4' };
const SWITCH: ReportEvent = {
  kind: 'neighborLink',
  neighbor: at(2),
  fromIfIndex: 1,
  fromAddress: at(101),
  toIfIndex: 2,
  toAddress: at(102),
};

type Rates = [router: number, event: ReportEvent, perMinute: number][];

/** A line of routers whose logs hold events at random times, at the rates that the test gives. */
function loggingLine() {
  const world = alertsAlone();
  const { store, clock, events, polled } = world;
  const random = seededRandom(1);
  const ids = [1, 2, 3, 4, 5, 6].map((n) => store.routers.add(at(n), 0));
  for (const id of ids.slice(1)) store.links.add(id - 1, id, 0);
  const pass = (minutes: number, rates: Rates = []) => {
    for (let step = 0; step < 6 * minutes; step++) {
      const fromMs = clock.wallTime();
      clock.runFor(10 * SECOND);
      for (const id of ids) {
        const logged = rates
          .filter(([router]) => router === id)
          .flatMap(([, event, perMinute]) =>
            Array.from({ length: 100 }, (_, n) => ({ ...event, atMs: fromMs + 100 * (n + 1) })).filter(
              () => random() < perMinute / 600,
            ),
          );
        const log = { fromMs, toMs: clock.wallTime(), events: logged, gaps: [] };
        events.answered.emit({ id, state: 'up' } as RouterRecord, { log } as unknown as Observation);
      }
      polled.emit({ outcome: 'answered', latenessMs: 0, durationMs: 0 });
    }
  };
  return { ...world, pass };
}

describe("what the routers' logs show", () => {
  it('marks a step from 5 to 100 changes a minute once, and lets it become normal', () => {
    const { pass, alerts } = loggingLine();
    pass(60, [[1, HALF_HEARD, 5]]);
    expect(alerts()).toEqual([]);
    const busy: Rates = [
      [1, HALF_HEARD, 100],
      [2, HELLO, 60],
    ];
    pass(3.5, busy);
    expect(alerts()).toMatchObject([
      {
        kind: 'frequency-change',
        routers: ['10.0.0.1', '10.0.0.2'],
        summary: expect.stringMatching(/^At 10.0.0.1, changes of its neighbors rose from [3-7] to \d+ a minute\./),
        evidence: [{ view: 'frequency-change', measure: 'neighbor-changes' }, { measure: 'triggered-hellos' }],
      },
    ]);
    pass(20, busy);
    expect(alerts()).toMatchObject([{ state: 'cleared' }]);
  });

  it('takes no step for a change when a parameter was set, or when the rate falls', () => {
    const { pass, alerts } = loggingLine();
    pass(10, [[2, HELLO, 100]]);
    pass(1 / 6, [[1, { kind: 'parameter', name: 'helloInterval', ifIndex: 1, from: 2000, to: 500 }, 60]]);
    pass(10, [[1, HELLO, 100]]);
    expect(alerts()).toEqual([]);
  });

  it('names a neighbor that switches links, and not what follows from that', () => {
    const { pass, alerts } = loggingLine();
    pass(10, [[1, SWITCH, 0.5]]);
    expect(alerts()).toEqual([]);
    pass(6, [
      [1, SWITCH, 8],
      [1, HELLO, 30],
      [1, ROUTES, 100],
    ]);
    expect(alerts()).toMatchObject([{ kind: 'link-switching', routers: ['10.0.0.1', '10.0.0.2'], state: 'open' }]);
    pass(16);
    expect(alerts()).toMatchObject([{ state: 'cleared' }]);
  });

  it('makes one alert of a storm all over the mesh, and none if a link that drops explains it', () => {
    const { pass, alerts } = loggingLine();
    const storm: Rates = [1, 3, 6].map((router) => [router, ROUTES, 120]);
    pass(10, [...storm, [6, LOST, 4]]);
    expect(alerts()).toEqual([]);
    pass(6, storm);
    expect(alerts()).toMatchObject([{ kind: 'recalculation-storm', routers: ['10.0.0.1', '10.0.0.3', '10.0.0.6'] }]);
  });
});

describe('in the lab', () => {
  it('names a 2-hop neighbor whose two paths take turns at being cheaper', async () => {
    const { mesh, nms, run } = await watchLab('1-2 2-4 1-3 3-4', { pollIntervalMs: 15 * SECOND });
    for (let turn = 0; turn < 30; turn++) {
      mesh.medium.channel(at(2), at(4)).loss = turn % 2 ? 0.02 : 0;
      mesh.medium.channel(at(3), at(4)).loss = turn % 2 ? 0 : 0.02;
      await run(10 * SECOND);
    }
    expect(await nms.alerts()).toMatchObject([
      { kind: 'two-hop-switching', summary: expect.stringMatching(/^roof-\d changed the neighbor through which/) },
    ]);
  });

  it('raises nothing for a cold start or a new HELLO_INTERVAL, and one alert for a link that flaps on', async () => {
    const alerts = { ...DEFAULT_OPTIONS, switchesAbove: 3, recalculationsAbove: 5 };
    const { mesh, run, told } = await watchLab('1-2 2-4 1-3 3-4:0.02 4-5', { pollIntervalMs: 30 * SECOND, alerts });
    await run(5 * MINUTE);
    mesh.agent(at(3)).configure({ parameters: { allInterfaces: { helloIntervalMs: 1000 } } });
    await run(MINUTE);
    expect(await told()).toEqual([]);
    flap(mesh, at(2), at(4), { downMs: 9 * SECOND, upMs: 6 * SECOND });
    await run(5 * MINUTE);
    expect(await told()).toEqual(['open neighbor-flapping roof-2,roof-4']);
  });
});

describe('polling that has stalled', () => {
  it.each([
    [{ outcome: 'fault', latenessMs: 0 }, 'cannot store'],
    [{ outcome: 'answered', latenessMs: MINUTE }, 'run late'],
    [undefined, 'stopped polling'],
  ] as const)('alerts on %j, and clears with the next good poll', (report, words) => {
    const { clock, polled, alerts } = alertsAlone();
    for (let n = 0; n < 12; n++) {
      if (n === 4) expect(alerts()).toEqual([]);
      if (report) polled.emit({ ...report, durationMs: 0 });
      clock.runFor(5 * SECOND);
    }
    expect(alerts()).toMatchObject([
      { kind: 'polling-stalled', state: 'open', summary: expect.stringContaining(words) },
    ]);
    polled.emit({ outcome: 'answered', latenessMs: 0, durationMs: 0 });
    clock.runFor(5 * SECOND);
    expect(alerts()).toMatchObject([{ state: 'cleared' }]);
  });

  it('is told once even when the database takes nothing more', async () => {
    const web = await webServer();
    const { clock, polled, store, part } = alertsAlone(withChannels({ name: 'w', type: 'webhook', url: web.origin }));
    const attempt = vi.spyOn(part.outbox, 'attempt');
    vi.spyOn(store.alerts, 'open').mockImplementation(() => {
      throw new Error('database or disk is full');
    });
    polled.emit({ outcome: 'fault', latenessMs: 0, durationMs: 0 });
    clock.runFor(MINUTE);
    await attempt.mock.results[0]?.value;
    await clock.runForAsync(20 * MINUTE);
    expect(attempt).toHaveBeenCalledOnce();
    expect(web.requests).toMatchObject([{ body: { title: 'Polling has stalled', alert: null } }]);
  });
});
