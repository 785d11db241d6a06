import type { Alert, Delivery, Silence } from '../../nms/http/api.ts';
import { useGet } from './api.ts';
import type { Loaded } from './resource.ts';
import { write } from './write.ts';

export const ALERT_LIMIT = 2000;

export function useAlerts(state: Alert['state'] | 'all'): Loaded<Alert[]> {
  return useGet(`/alerts?state=${state}&limit=${ALERT_LIMIT}`);
}

export function useAlert(id: string): Loaded<Alert> {
  return useGet(`/alerts/${encodeURIComponent(id)}`);
}

export function useDeliveries(alertId: number): Loaded<Delivery[]> {
  return useGet(`/deliveries?alert=${alertId}`);
}

export function useSilences(): Loaded<Silence[]> {
  return useGet('/silences');
}

export function acknowledge(id: number, note?: string): Promise<Alert> {
  return write('POST', `/alerts/${id}/acknowledge`, { note });
}

export function unacknowledge(id: number): Promise<Alert> {
  return write('DELETE', `/alerts/${id}/acknowledge`);
}

export function silence(id: number, durationMs: number, note?: string): Promise<Alert> {
  return write('POST', `/alerts/${id}/silence`, { durationMs, note });
}

export function endSilence(id: number): Promise<void> {
  return write('DELETE', `/silences/${id}`);
}
