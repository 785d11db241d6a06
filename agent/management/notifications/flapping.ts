/** Scores each neighbor's losses (after RFC 2439), and names a neighbor that flaps. */
import type { Address } from '../../../core/address.ts';
import { familyOf } from '../../../mibs/conventions.ts';
import * as mib from '../../../mibs/meshwarden/index.ts';
import { SetRefusal } from '../../../snmp/tree/binding.ts';
import { varbindOf } from '../../../snmp/typed.ts';
import type { LinkTuple } from '../../nhdp/tuples.ts';
import { NO_ADDRESS } from '../configuration/router-objects.ts';
import { serveSetting, settingOf } from '../configuration/scalars.ts';
import type { Settings } from '../configuration/settings.ts';
import type { Context } from '../context.ts';
import type { Directory, Neighbor } from '../neighbors/directory.ts';
import { neighborRows } from '../neighbors/neighbor-tables.ts';
import { nameOfInterface, type Sender } from './sender.ts';

/** As they stood just after the latest loss. */
interface Losses {
  readonly count: number;
  readonly lastMs: number;
  readonly score: number;
  readonly isFlapping: boolean;
}

const NO_LOSSES: Losses = { count: 0, lastMs: -Infinity, score: 0, isFlapping: false };
const LEVELS = [mib.meshwardenFlapClearBelow, mib.meshwardenFlapOpenAbove, mib.meshwardenFlapCeiling];

/** Keeps one neighbor from using up the notifications of all. */
const NOTIFICATION_GAP_MS = 5000;

export function watchFlapping(context: Context, sender: Sender, directory: Directory): void {
  const scores = new FlapScores(context, sender, directory);
  directory.neighborChanged.on((neighbor, previous, cause, link) => {
    if (previous === 'symmetric' && cause !== 'local') scores.countLoss(neighbor, link);
  });
  serveSetting(context, mib.meshwardenFlapPenalty);
  serveSetting(context, mib.meshwardenFlapHalfLife);
  for (const level of LEVELS) serveSetting(context, level, { check: checkLevels });
  context.tree.table(mib.meshwardenNeighborTable, {
    rows: neighborRows(directory),
    columns: {
      meshwardenNeighborAddrType: (neighbor) => familyOf(scores.nameOf(neighbor)),
      meshwardenNeighborAddr: (neighbor) => scores.nameOf(neighbor),
      meshwardenNeighborState: ({ history }) => history.tuple.state,
      meshwardenNeighborLosses: (neighbor) => scores.now(neighbor).count,
      meshwardenNeighborLastLoss: (neighbor) => context.upTime.stamp(scores.now(neighbor).lastMs),
      meshwardenNeighborFlapScore: (neighbor) => scores.now(neighbor).score,
      meshwardenNeighborIsFlapping: (neighbor) => scores.now(neighbor).isFlapping,
    },
  });
}

class FlapScores {
  readonly #context: Context;
  readonly #sender: Sender;
  readonly #directory: Directory;
  readonly #losses = new WeakMap<Neighbor, Losses>();
  readonly #notifiedMs = new WeakMap<object, number>();

  constructor(context: Context, sender: Sender, directory: Directory) {
    this.#context = context;
    this.#sender = sender;
    this.#directory = directory;
  }

  nameOf({ history: { tuple }, addresses }: Neighbor): Address {
    return this.#context.router.nameOf(tuple) ?? addresses[0]?.address ?? NO_ADDRESS[tuple.family];
  }

  /** With what is left of the score. */
  now(neighbor: Neighbor): Losses {
    const { clock, configuration } = this.#context;
    const losses = this.#losses.get(neighbor) ?? NO_LOSSES;
    const halfLifeMs = 1000 * settingOf(configuration.settings, mib.meshwardenFlapHalfLife);
    const score = losses.score * 0.5 ** ((clock.now() - losses.lastMs) / halfLifeMs);
    const isFlapping = losses.isFlapping && score >= settingOf(configuration.settings, mib.meshwardenFlapClearBelow);
    return { ...losses, score, isFlapping };
  }

  countLoss(neighbor: Neighbor, link: LinkTuple): void {
    const { settings } = this.#context.configuration;
    const before = this.now(neighbor);
    const raised = before.score + settingOf(settings, mib.meshwardenFlapPenalty);
    const score = Math.min(raised, settingOf(settings, mib.meshwardenFlapCeiling));
    const isFlapping = before.isFlapping || score > settingOf(settings, mib.meshwardenFlapOpenAbove);
    const losses = { count: before.count + 1, lastMs: this.#context.clock.now(), score, isFlapping };
    this.#losses.set(neighbor, losses);
    if (isFlapping) this.#notify(neighbor, losses, link);
  }

  #notify(neighbor: Neighbor, { count, lastMs, score }: Losses, link: LinkTuple): void {
    const name = this.nameOf(neighbor);
    // One outage takes both families of a dual-stack neighbor, and makes one notification.
    const subject = this.#directory.register.byOriginator.get(name) ?? neighbor;
    if (lastMs - (this.#notifiedMs.get(subject) ?? -Infinity) < NOTIFICATION_GAP_MS) return;
    this.#notifiedMs.set(subject, lastMs);
    const index = [neighbor.index];
    this.#sender.sendFromRouter(mib.meshwardenNeighborFlapping, [
      varbindOf(mib.meshwardenNeighborAddrType, index, familyOf(name)),
      varbindOf(mib.meshwardenNeighborAddr, index, name),
      varbindOf(mib.meshwardenNeighborLosses, index, count),
      varbindOf(mib.meshwardenNeighborFlapScore, index, score),
      nameOfInterface(link.iface),
    ]);
  }
}

function checkLevels(settings: Settings): void {
  const [clearBelow = 0, openAbove = 0, ceiling = 0] = LEVELS.map((level) => settingOf(settings, level));
  if (clearBelow > openAbove || openAbove >= ceiling) throw new SetRefusal('inconsistentValue', ...LEVELS);
}
