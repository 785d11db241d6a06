import { afterAll, beforeAll, expect, it } from 'vitest';
import type { Alert, RouterSummary, Topology } from '../../nms/http/api.ts';
import { launchBrowser, visit, whenDrawn } from '../support/browser.ts';
import { type Demo, startDemo, until } from '../support/demo.ts';
import { describeWith, shared } from '../support/needs.ts';
import { componentOf, pairOf, showsAll } from '../support/roma.ts';

const ROMA = 'topologies/ninux-roma.netjson.json';
const SYS_UP_TIME = '1.3.6.1.2.1.1.3.0';
const HELLO_INTERVAL = '1.3.6.1.2.1.213.1.1.1.1.4.1';
const H_HOLD_TIME = '1.3.6.1.2.1.213.1.1.1.1.8.1';
const HELLOS_SENT = '1.3.6.1.2.1.213.1.3.1.1.1.1';
const ROUTE_DISTANCES = '1.3.6.1.2.1.219.1.2.11.1.8';

describeWith(
  { shared: [ROMA], programs: ['snmpget', 'snmpset', 'snmpbulkwalk'] },
  'the calm demo of Ninux Roma',
  () => {
    let demo: Demo;
    let truth: ReturnType<typeof componentOf>;
    /** The last of the routers with one link. */
    let leaf: string;

    const get = async (address: string, ...oids: string[]) =>
      (await demo.runTool('snmpget', address, ...oids)).map((line) => Number(/: \(?(\d+)/.exec(line)?.[1]));
    const upTimeMs = async () => 10 * Number(await get(demo.home, SYS_UP_TIME));
    /** By the mesh's own clock, which a busy machine slows down. */
    const pass = async (durationMs: number) => {
      const endMs = (await upTimeMs()) + durationMs;
      await until('time to pass', async () => (await upTimeMs()) >= endMs, undefined, 500);
    };
    const neighborsOf = (address: string) =>
      truth.links.flatMap(({ source, target }) => (source === address ? target : target === address ? source : []));

    beforeAll(async () => {
      demo = await startDemo(['--topology', shared(ROMA), '--calm']);
      truth = componentOf(shared(ROMA), demo.home);
      leaf = truth.routers.findLast((address) => neighborsOf(address).length === 1) as string;
      await until('the whole mesh', () => showsAll(demo, truth));
    });

    afterAll(async () => expect((await demo?.stop())?.code).toBe(0));

    it("shows every router and link of the home router's component, and no alert", async () => {
      expect([demo.routers.length, truth.routers.length]).toEqual([147, 141]);
      expect(neighborsOf(demo.home)).toHaveLength(Math.max(...truth.routers.map((one) => neighborsOf(one).length)));
      const routers = await demo.api<RouterSummary[]>('/routers');
      expect(routers.map(({ address, state }) => `${address} ${state}`).sort()).toEqual(
        truth.routers.map((address) => `${address} up`).sort(),
      );
      const { nodes, links } = await demo.api<Topology>('/topology');
      expect(nodes.map(({ id }) => id).sort()).toEqual(truth.routers);
      expect(links.map(pairOf).sort()).toEqual(truth.links.map(pairOf).sort());
      expect(await demo.api('/alerts?state=open')).toEqual([]);
    });

    describeWith({ programs: ['chromium'] }, 'in a browser', () => {
      it('shows the verdict and the whole mesh on the first screen, within 300 kB', async ({ onTestFinished }) => {
        const browser = await launchBrowser();
        onTestFinished(() => browser.close());
        const { page, faults } = await visit(browser, demo.loginUrl);
        await whenDrawn(page, truth.routers.length);
        await page.getByRole('heading', { name: 'The mesh is well' }).waitFor();
        const box = await page.getByRole('img', { name: `The mesh: ${truth.routers.length} routers` }).boundingBox();
        expect(box && box.y + box.height).toBeLessThan(page.viewportSize()?.height ?? 0);

        const files = await page.evaluate(() => performance.getEntriesByType('resource').map((file) => file.toJSON()));
        const bytes = files.reduce(
          (sum, { name, encodedBodySize }) => sum + (name.includes('/assets/') ? encodedBodySize : 0),
          0,
        );
        expect(bytes).toBeGreaterThan(0);
        expect(bytes).toBeLessThan(300_000);
        expect(faults).toEqual([]);
      });
    });

    it("lets snmpbulkwalk read a far router's route to every other", async () => {
      const distances = await demo.runTool('snmpbulkwalk', leaf, ROUTE_DISTANCES);
      expect(distances).toHaveLength(truth.routers.length - 1);
      expect(distances.filter((line) => line.endsWith(': 1'))).toHaveLength(1);
    });

    it('refuses to break a link that is not there', async () => {
      const response = await demo.request('PUT', '/lab/links', { a: leaf, b: leaf, state: 'down' });
      expect(response.status).toBeGreaterThanOrEqual(400);
      expect(await response.text()).toContain(`no link between ${leaf} and ${leaf}`);
    });

    it.concurrent("slows a router's HELLOs when snmpset raises its HELLO_INTERVAL", async ({ expect }) => {
      await demo.runTool('snmpset', leaf, HELLO_INTERVAL, 'u', '4000');
      expect(await get(leaf, HELLO_INTERVAL, H_HOLD_TIME)).toEqual([4000, 12_000]);
      await pass(1000);
      const [ticksBefore = 0, sentBefore = 0] = await get(leaf, SYS_UP_TIME, HELLOS_SENT);
      await pass(15_000);
      const [ticks = 0, sent = 0] = await get(leaf, SYS_UP_TIME, HELLOS_SENT);
      const meanIntervalMs = (10 * (ticks - ticksBefore)) / (sent - sentBefore);
      expect(meanIntervalMs).toBeGreaterThan(2400);
      expect(meanIntervalMs).toBeLessThan(5500);
    });

    it.concurrent('raises one alert that names both ends of a link that is broken three times', async ({ expect }) => {
      const other = neighborsOf(demo.home).find((address) => neighborsOf(address).length > 2) as string;
      for (const end of [demo.home, other]) await demo.runTool('snmpset', end, HELLO_INTERVAL, 'u', '300');
      await pass(2500);
      for (let round = 0; round < 3; round++) {
        await demo.setLink(demo.home, other, 'down');
        await pass(1500);
        await demo.setLink(other, demo.home, 'up');
        await pass(1500);
      }
      const openAlerts = () => demo.api<Alert[]>('/alerts?state=open');
      await until('an alert', async () => (await openAlerts()).length > 0);
      await pass(5000);
      expect((await openAlerts()).map(({ kind, routers, flap }) => [kind, routers.toSorted(), flap?.drops])).toEqual([
        ['neighbor-flapping', [demo.home, other].sort(), 3],
      ]);
    });
  },
);
