import type { Extension } from '../../../agent/extensions/extension.ts';
import type { ProtectionName } from '../../../agent/extensions/security/protection.ts';
import { Security, type SecuritySettings } from '../../../agent/extensions/security/security.ts';
import { Router } from '../../../agent/router.ts';
import { Mesh, type Site } from '../../../lab/mesh.ts';
import { VirtualClock } from '../../../lab/virtual-clock.ts';
import { at, meshOf } from '../../support/meshes.ts';

export const SETTLE_MS = 25_000;

export interface Setup extends SecuritySettings {
  extension?: Extension;
  clockErrorMs?: number;
  config?: Partial<Site['config']>;
}

export function sharedKeys(...secrets: string[]): SecuritySettings {
  const keys = secrets.map((secret, position) => ({ secret, id: '', signs: position === 0 }));
  return { sharedKey: { keys, coversSource: true } };
}

/** A settled mesh. `setupOf` is asked at each start of router n. */
export function startMesh(description: string, setupOf: (n: number) => Setup) {
  const clock = new VirtualClock();
  const securities = new Map<number, Security>();
  const warnings: string[] = [];
  const mesh = new Mesh({ topology: meshOf(description), clock, seed: 1 }, (site) => {
    const n = Number(site.node.id);
    const { extension, clockErrorMs = 0, config, ...settings } = setupOf(n);
    securities.set(n, new Security(settings));
    const router = new Router({
      ...site.options,
      clock: { now: () => clock.now(), at: clock.at.bind(clock), wallTime: () => clock.wallTime() + clockErrorMs },
      extensions: [securities.get(n), ...(extension ? [extension] : [])],
      warn: (line) => warnings.push(line),
    });
    router.configure({ ...site.config, ...config });
    return { router, stop: () => router.stop() };
  });
  clock.runFor(SETTLE_MS);
  const router = (n: number) => mesh.router(at(n));
  const security = (n: number) => securities.get(n);
  const numbers = [...securities.keys()].sort((a, b) => a - b);
  const nextHop = (from: number, to: number) => numbers.find((n) => at(n) === router(from).routeTo(at(to))?.nextHop);
  /** Whether the routers' tables lead there, over links that are up. */
  const reaches = (from: number, to: number, hops = 0): boolean => {
    if (from === to) return true;
    const next = hops < numbers.length && nextHop(from, to);
    return !!next && mesh.medium.channel(at(from), at(next)).state === 'up' && reaches(next, to, hops + 1);
  };
  return {
    ...{ clock, mesh, numbers, warnings, router, security, nextHop },
    /** As `from>to`. */
    cutOff: (among = numbers) => among.flatMap((a) => among.filter((b) => !reaches(a, b)).map((b) => `${a}>${b}`)),
    reasons: (n: number, name: ProtectionName, counter: 'refused' | 'tolerated' = 'refused') =>
      [...security(n).state.protections[name].refusals.values()].filter((one) => one[counter]).map((one) => one.reason),
  };
}

export type SecuredMesh = ReturnType<typeof startMesh>;
