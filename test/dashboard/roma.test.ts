import { expect, it, onTestFinished } from 'vitest';
import { launchBrowser, visit, whenDrawn } from '../support/browser.ts';
import { startDemo } from '../support/demo.ts';
import { describeWith, shared } from '../support/needs.ts';

const ROMA = 'topologies/ninux-roma.netjson.json';
const LARGEST_COMPONENT = 141;

describeWith({ shared: [ROMA], programs: ['chromium'] }, 'the dashboard on Ninux Roma', () => {
  it('shows the mesh on the first screen as it is discovered, within 300 kB', async () => {
    const demo = await startDemo(['--topology', shared(ROMA), '--calm']);
    onTestFinished(async () => void (await demo.stop()));
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const { page, faults } = await visit(browser, demo.loginUrl);

    await whenDrawn(page, LARGEST_COMPONENT);
    await page.getByRole('heading', { name: 'The mesh is well' }).waitFor();
    const box = await page.getByRole('img', { name: `The mesh: ${LARGEST_COMPONENT} routers` }).boundingBox();
    expect(box && box.y + box.height).toBeLessThan(page.viewportSize()?.height ?? 0);

    const files = await page.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .filter(({ name }) => name.includes('/assets/'))
        .map((entry) => entry.toJSON()),
    );
    expect(files.filter(({ name }) => name.includes('/chart-'))).toEqual([]);
    const bytes = files.reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0);
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBeLessThan(300_000);
    expect(faults).toEqual([]);
  });
});
