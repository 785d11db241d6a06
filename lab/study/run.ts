/**
 * One mesh of the study, with a manager for each variant. They can share it because the medium has no collisions or
 * queues and the field loses nothing by chance, so no datagram changes another's fate.
 */
import type { NotifyTarget } from '../../snmp/notify/notifier.ts';
import { AgentMesh } from '../agents.ts';
import { octetsSent } from '../airtime.ts';
import { VirtualClock } from '../virtual-clock.ts';
import { Field, HOME, type Layout } from './field.ts';
import { Manager, type Tally } from './manager.ts';
import { ACCOUNTS, VARIANTS, type Variant } from './variants.ts';

const FIRST_PORT = 40_000;

export interface Findings {
  readonly olsrOctets: number;
  /** By the id of the variant. */
  readonly tallies: Readonly<Record<string, Tally>>;
}

export interface FieldRun {
  readonly clock: VirtualClock;
  readonly mesh: AgentMesh;
  /** It settles when the caller has run the clock to `durationMs`. The managers then stop, and the mesh goes on. */
  readonly findings: Promise<Findings>;
}

export interface FieldRunOptions extends Layout {
  readonly durationMs: number;
  readonly variants?: readonly Variant[];
  readonly notify?: readonly NotifyTarget[];
}

export function startRun(options: FieldRunOptions): FieldRun {
  const { seed, durationMs, variants = VARIANTS, notify } = options;
  const field = new Field(options);
  const clock = new VirtualClock();
  const mesh = new AgentMesh({ topology: field.topology, home: HOME, clock, seed, notify, ...ACCOUNTS });
  field.drive(mesh);
  const managers = variants.map(
    ({ id, credentials }, n) => [id, new Manager(mesh, FIRST_PORT + n, credentials)] as const,
  );
  const findings = new Promise<Findings>((resolve) => {
    clock.at(durationMs, () => {
      const tallies = Object.fromEntries(managers.map(([id, manager]) => [id, manager.stop()]));
      resolve({ olsrOctets: octetsSent(mesh, 'broadcast'), tallies });
    });
  });
  return { clock, mesh, findings };
}
