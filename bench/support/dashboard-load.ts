/** What open dashboards ask of the NMS. Requests leave on a fixed beat, so a slow answer hides no other. */
import { Agent, get } from 'node:http';
import { AUTHORIZATION } from './nms-process.ts';

const BEAT_MS = 250;

/** By name. Each takes a router's address. */
export const MIX: Readonly<Record<string, (router: string) => string>> = {
  status: () => '/status',
  topology: () => '/topology?links=all',
  'a router': (router) => `/routers/${router}`,
  routers: () => '/routers',
  "a router's history": (router) => `/routers/${router}/history?points=60`,
  alerts: () => '/alerts?state=open',
  "a router's report": (router) => `/routers/${router}/reports/stability?measure=neighbor-status`,
  ranking: () => '/reports/ranking?measure=neighbor-status&limit=50',
};

export interface Timing {
  readonly name: string;
  /** To the last octet, compressed as for a browser. Infinity if the request failed. */
  readonly tookMs: number;
}

export class DashboardLoad {
  readonly #url: string;
  readonly #agent = new Agent({ keepAlive: true });
  readonly #timer: NodeJS.Timeout;
  #timings: Timing[] = [];
  #stopped = false;

  constructor(url: string, anyRouter: () => string) {
    this.#url = url;
    const mix = Object.entries(MIX);
    let turn = 0;
    this.#timer = setInterval(async () => {
      const [name, pathOf] = mix[turn++ % mix.length] as (typeof mix)[number];
      const tookMs = await this.time(pathOf(anyRouter()));
      this.#timings.push({ name, tookMs });
    }, BEAT_MS);
    void this.#follow();
  }

  /** Those since the last call. */
  take(): Timing[] {
    return this.#timings.splice(0);
  }

  time(path: string): Promise<number> {
    const startMs = performance.now();
    const headers = { ...AUTHORIZATION, 'accept-encoding': 'gzip' };
    return new Promise((resolve) => {
      get(`${this.#url}/api/v1${path}`, { headers, agent: this.#agent }, (response) => {
        const isGood = (): boolean => response.statusCode === 200 && response.complete;
        response.resume().on('close', () => resolve(isGood() ? performance.now() - startMs : Infinity));
      }).on('error', () => resolve(Infinity));
    });
  }

  stop(): void {
    this.#stopped = true;
    clearInterval(this.#timer);
    this.#agent.destroy();
  }

  /** The NMS ends a stream after some minutes, and a browser then opens another. */
  async #follow(): Promise<void> {
    while (!this.#stopped && (await this.time('/live')) < Infinity);
  }
}

export function percentile(timings: readonly Timing[], share: number): number {
  const sorted = timings.map(({ tookMs }) => tookMs).sort((a, b) => a - b);
  return sorted[Math.ceil(share * sorted.length) - 1] ?? Number.NaN;
}
