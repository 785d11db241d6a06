import { Type } from 'typebox';
import { presentAlert } from '../../alerts/present.ts';
import { Alert, AlertsQuery } from '../api.ts';
import type { App, Services } from '../services.ts';

export function addAlertRoutes(app: App, services: Services): void {
  const schema = { querystring: AlertsQuery, response: { 200: Type.Array(Alert) } };
  app.get('/api/v1/alerts', { schema }, async ({ query }) =>
    services.store.alerts
      .list(query.state ?? 'all', query.limit ?? 10_000)
      .map((alert) => presentAlert(services, alert)),
  );
}
