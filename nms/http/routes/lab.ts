import { Address } from '../../../core/address.ts';
import { LabFaults, LabLink, LabRouter } from '../api.ts';
import type { App, LabControls } from '../services.ts';

const tags = ['lab'];

export function addLabRoutes(app: App, lab: LabControls): void {
  const faults = { summary: 'What is broken on purpose', tags, response: { 200: LabFaults } };
  app.get('/api/v1/lab', { schema: faults }, async () => {
    const { links, stoppedRouters } = lab.faults();
    return {
      links: links.map(({ a, b, state }) => ({ a: `${a}`, b: `${b}`, state })),
      stoppedRouters: stoppedRouters.map(String),
    };
  });

  const link = { summary: 'Break or mend a simulated link', tags, body: LabLink, response: { 200: LabLink } };
  app.put('/api/v1/lab/links', { schema: link }, async ({ body }) => {
    lab.setLink(Address.parse(body.a), Address.parse(body.b), body.state);
    return body;
  });

  const router = { summary: 'Stop or start a simulated router', tags, body: LabRouter, response: { 200: LabRouter } };
  app.put('/api/v1/lab/routers', { schema: router }, async ({ body }) => {
    lab.setRouter(Address.parse(body.address), body.state);
    return body;
  });
}
