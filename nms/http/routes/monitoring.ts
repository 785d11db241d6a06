import { Health } from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';

const tags = ['monitoring'];

/** It tells of the NMS alone: a mesh that is down is no reason to restart it. */
export function addHealthRoute(app: App, { mesh }: Services): void {
  app.get(
    '/healthz',
    { schema: { summary: 'Whether the NMS can record', tags, response: { 200: Health } } },
    async () => {
      if (mesh.poller.faulty) throw new HttpError(503, 'The NMS cannot record polls. Its log says why.');
      return { status: 'ok' } as const;
    },
  );
}

export function addMetricsRoute(app: App, { metrics }: Services): void {
  app.get('/metrics', { schema: { summary: 'Metrics for Prometheus', tags } }, async (_request, reply) =>
    reply.type(metrics.contentType).send(await metrics.metrics()),
  );
}
