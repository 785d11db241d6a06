/** The lines that tell an operator what the router is doing, and why it is not. */
import { isDeepStrictEqual } from 'node:util';
import type { Router, RouterConfig, RouterInterface } from '../router.ts';
import type { DaemonConfig } from './config/config.ts';
import type { Device } from './kernel/devices.ts';
import type { Log } from './log.ts';

export function narrateRouter(router: Router, log: Log): void {
  router.nhdpEvents.neighbor.on((neighbor, _change, previous, cause, link) => {
    const { family, state } = neighbor;
    if (state === previous) return;
    const level = state === 'symmetric' || previous === 'symmetric' ? 'info' : 'debug';
    log.write(level, 'neighbor', {
      neighbor: router.nameOf(neighbor),
      family,
      state,
      cause,
      interface: link.iface.name,
    });
  });
  router.dropped.on(({ reason, detail }, iface, source) => {
    // Flooding delivers old TCs late as a matter of course.
    const level = reason === 'stale-ansn' ? 'debug' : 'warn';
    // olsrd2 sends a single-stack neighbor the other family's TCs for as long as it runs.
    const tell = reason === 'wrong-family' ? 'remind' : 'write';
    log[tell](level, `dropped a message: ${reason}`, { detail, source, interface: iface.name });
  });
  router.configured.on((config, previous) => narrateChanges(config, previous, log));
}

export function narrateChanges(config: RouterConfig, previous: RouterConfig | undefined, log: Log): void {
  const textOf = (iface: RouterInterface | undefined): string | undefined => iface?.addresses.join();
  if (!isDeepStrictEqual(config.originators, previous?.originators)) {
    log.write('info', 'originators', { originators: config.originators });
  }
  for (const iface of config.interfaces.filter(({ manet }) => manet)) {
    if (textOf(iface) === textOf(previous?.interfaces.find(({ index }) => index === iface.index))) continue;
    log.write('info', 'interface', { interface: iface.name, addresses: iface.addresses });
  }
}

/** What keeps the router from working as its file says. */
export function warnOfObstacles(
  wishes: DaemonConfig,
  router: RouterConfig,
  devices: readonly Device[],
  log: Log,
): void {
  for (const { name } of wishes.interfaces) {
    const device = devices.find((one) => one.name === name);
    const waitFor = (what: string, fields: object = {}): void =>
      log.remind('warn', `waiting for ${what}`, { interface: name, ...fields });
    if (!device) waitFor('an interface that does not exist', { present: devices.map((one) => one.name) });
    else if (!device.isRunning) waitFor('an interface that is down or has no carrier');
    else {
      const lacking = router.originators.filter(({ family }) => !device.addresses.some((one) => one.family === family));
      for (const { family } of lacking) waitFor('an address on an interface', { family });
    }
  }
  if (router.originators.length === 0) {
    log.remind('warn', 'waiting for a routable address on lo or on a mesh interface, to be the originator');
  }
  for (const originator of router.originators) {
    if (devices.some(({ addresses }) => addresses.includes(originator))) continue;
    const fix = `ip address add ${originator} dev lo`;
    log.remind('warn', 'no interface has the originator address, so packets for it are lost', { originator, fix });
  }
}
