/** The one owner of the router's configuration: a base, what was SET over it, and the trial that may take that back. */
import { isDeepStrictEqual } from 'node:util';
import { Address } from '../../../core/address.ts';
import { Alarm, type Clock } from '../../../core/clock.ts';
import { InputError } from '../../../core/errors.ts';
import { findParameterFault } from '../../../core/parameter-check.ts';
import { Signal } from '../../../core/signal.ts';
import type { Undo } from '../../../snmp/tree/binding.ts';
import type { Router } from '../../router.ts';
import { type BaseConfig, type Overlaid, overlay } from './overlay.ts';
import { reconcile, warnOfOverrides } from './reconcile.ts';
import { noSettings, type SavedSettings, type Settings, type TrialState } from './settings.ts';

/** A change to more than parameters may cut the router off, so the reply and the notifications get a head start. */
const HEAD_START_MS = 200;

export interface RunningTrial {
  readonly id: number;
  readonly state: 'running';
  readonly deadlineMs: number;
  readonly earlier: Settings;
  /** For what was written into tuples, last first. */
  readonly undos: readonly Undo[];
}

export type Trial = RunningTrial | { readonly id: number; readonly state: Exclude<TrialState, 'running'> };

export interface ConfigurationOptions {
  readonly router: Router;
  readonly clock: Clock;
  readonly base: BaseConfig;
  readonly saved: SavedSettings | undefined;
  /** `saved` has changed, and no SET is there to save it. */
  onUnsaved(): void;
  warn(message: string): void;
}

export class Configuration {
  /** A change is final, and the router is about to get it. */
  readonly changed = new Signal<[current: Overlaid, previous: Overlaid]>();
  /** By its deadline, or by a restart. */
  readonly trialExpired = new Signal();
  readonly #options: ConfigurationOptions;
  readonly #announcing: Alarm;
  readonly #applying: Alarm;
  readonly #deadline: Alarm;
  #base: BaseConfig;
  #settings: Settings;
  #trial: Trial;
  #current: Overlaid;
  #announced: Overlaid;
  #previousOriginator: Address | undefined;

  constructor(options: ConfigurationOptions) {
    const { clock, base, saved, warn } = options;
    checkBase(base);
    this.#options = options;
    this.#announcing = new Alarm(clock, () => this.#announce());
    this.#applying = new Alarm(clock, () => this.#apply());
    this.#deadline = new Alarm(clock, () => this.#expireTrial());
    this.#base = base;
    this.#settings = reconcile(base, saved?.values ?? noSettings(), warn);
    this.#current = this.#announced = overlay(base, this.#settings);
    this.#previousOriginator = Address.tryParse(saved?.previousOriginator ?? '');
    const { id, state } = saved?.trial ?? { id: 0, state: 'none' };
    // A router cannot tell how long it was off, so the deadline counts as passed.
    const expired = { deadlineMs: clock.now(), earlier: this.#settings, undos: [] };
    this.#trial = state === 'running' ? { id, state, ...expired } : { id, state };
    warnOfOverrides(base, this.#settings, warn);
  }

  get base(): BaseConfig {
    return this.#base;
  }

  /** Never to be written. */
  get settings(): Settings {
    return this.#settings;
  }

  get trial(): Trial {
    return this.#trial;
  }

  /** A new object after each change. */
  get current(): Overlaid {
    return this.#current;
  }

  get previousOriginator(): Address | undefined {
    return this.#previousOriginator;
  }

  get saved(): SavedSettings {
    const trial = this.#trial;
    return {
      values: trial.state === 'running' ? trial.earlier : this.#settings,
      trial: { id: trial.id, state: trial.state },
      previousOriginator: this.#previousOriginator?.toString(),
    };
  }

  /** Starts the router, once everyone listens to it. */
  start(): void {
    const { saved, onUnsaved } = this.#options;
    this.#apply();
    if (this.#trial.state === 'running') this.#expireTrial();
    else if (saved && saved.values !== this.#settings) onUnsaved();
  }

  /** If it throws, nothing has changed. */
  setBase(base: BaseConfig): void {
    checkBase(base);
    const { warn, onUnsaved } = this.#options;
    const before = this.saved;
    this.#base = base;
    this.replace(reconcile(base, this.#settings, warn), this.#trial);
    this.#announce();
    this.#apply();
    if (!isDeepStrictEqual(before, this.saved)) onUnsaved();
  }

  /** The router follows once the running SET has been saved and answered, so one that fails never reaches it. */
  replace(settings: Settings, trial: Trial): Undo {
    const before = { settings: this.#settings, trial: this.#trial, previousOriginator: this.#previousOriginator };
    const { shownOriginator } = this.#current;
    this.#settings = settings;
    this.#trial = trial;
    this.#current = overlay(this.#base, settings);
    if (shownOriginator && shownOriginator !== this.#current.shownOriginator)
      this.#previousOriginator = shownOriginator;
    this.#deadline.set(trial.state === 'running' ? trial.deadlineMs : Infinity);
    this.#announcing.noLaterThan(this.#options.clock.now());
    return () => {
      this.replace(before.settings, before.trial);
      this.#previousOriginator = before.previousOriginator;
    };
  }

  revertTrial({ id, earlier, undos }: RunningTrial): Undo {
    for (const undo of undos) undo();
    return this.replace(reconcile(this.#base, earlier, this.#options.warn), { id, state: 'reverted' });
  }

  stop(): void {
    for (const alarm of [this.#announcing, this.#applying, this.#deadline]) alarm.cancel();
  }

  #expireTrial(): void {
    if (this.#trial.state !== 'running') return;
    this.revertTrial(this.#trial);
    this.#options.warn(`trial ${this.#trial.id} was not confirmed, so the earlier settings are back`);
    this.#options.onUnsaved();
    this.trialExpired.emit();
  }

  #announce(): void {
    const [current, previous] = [this.#current, this.#announced];
    this.#announcing.cancel();
    this.#announced = current;
    this.changed.emit(current, previous);
    const { router, clock } = this.#options;
    const { interfaces, originators, parameters } = router.config;
    if (!isDeepStrictEqual([current.interfaces, current.originators], [interfaces, originators])) {
      this.#applying.noLaterThan(clock.now() + HEAD_START_MS);
    } else if (!isDeepStrictEqual(current.parameters, parameters)) {
      this.#apply();
    }
  }

  #apply(): void {
    const { originators, interfaces, attachedNetworks, parameters } = this.#current;
    this.#applying.cancel();
    this.#options.router.configure({ originators, interfaces, attachedNetworks, parameters });
  }
}

function checkBase({ parameters }: BaseConfig): void {
  const fault = findParameterFault(parameters);
  if (fault) throw new InputError(fault.interfaceName ? `${fault.interfaceName}: ${fault.message}` : fault.message);
}
