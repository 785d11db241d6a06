import { InputError } from '../../core/errors.ts';
import { readKernelValue } from './kernel/value.ts';
import { MANET_PORT } from './sockets/link.ts';

const CAP_NET_BIND_SERVICE = 10n;
const CAP_NET_ADMIN = 12n;

/** Throws an InputError that names each missing capability. */
export function checkPrivileges({ watchOnly }: { watchOnly: boolean }): void {
  const status = readKernelValue('/proc/self/status') ?? '';
  const has = (set: 'CapEff' | 'CapAmb', capability: bigint): boolean => {
    const bits = new RegExp(`^${set}:\\s*(\\w+)`, 'm').exec(status)?.[1];
    return bits === undefined || ((BigInt(`0x${bits}`) >> capability) & 1n) === 1n;
  };
  const firstFreePort = Number(readKernelValue('/proc/sys/net/ipv4/ip_unprivileged_port_start') ?? 1024);
  const missing: string[] = [];
  // `ip` inherits only ambient capabilities from an ordinary user.
  if (!watchOnly && !has(process.geteuid?.() === 0 ? 'CapEff' : 'CapAmb', CAP_NET_ADMIN)) {
    missing.push('CAP_NET_ADMIN (to install routes)');
  }
  if (firstFreePort > MANET_PORT && !has('CapEff', CAP_NET_BIND_SERVICE)) {
    missing.push(`CAP_NET_BIND_SERVICE (to listen on UDP ${MANET_PORT})`);
  }
  if (missing.length === 0) return;
  throw new InputError(
    `the agent lacks ${missing.join(' and ')}; run it as root, or with ambient capabilities as meshwarden-agent.service does`,
  );
}
