/** The NMS's time. The API's times are compared with this, since a phone's clock may be minutes off. */
import { Store, useStore } from './store.ts';

let offsetMs = 0;
const seconds = new Store(0);
setInterval(() => document.hidden || seconds.set(seconds.value + 1), 1000);

export function setServerTime(now: string): void {
  offsetMs = Date.parse(now) - Date.now();
}

export function serverNowMs(): number {
  return Date.now() + offsetMs;
}

/** The NMS's time. The component renders again every second, so keep it small. */
export function useNow(): number {
  useStore(seconds);
  return serverNowMs();
}
