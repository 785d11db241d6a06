import { Address } from '../../../core/address.ts';
import { LabLink } from '../api.ts';
import type { App, LabControls } from '../services.ts';

export function addLabRoutes(app: App, lab: LabControls): void {
  const schema = {
    summary: 'Break or mend a simulated link',
    tags: ['lab'],
    body: LabLink,
    response: { 200: LabLink },
  };
  app.put('/api/v1/lab/links', { schema }, async ({ body }) => {
    lab.setLink(Address.parse(body.a), Address.parse(body.b), body.state);
    return body;
  });
}
