/** Switches the three protections on and off, and changes their keys, at any time. With none on, it costs nothing. */
import { FAMILIES } from '../../../core/address.ts';
import type { Extension, ExtensionHost } from '../extension.ts';
import { LinkAdmittance } from '../link-admittance/link-admittance.ts';
import type { Keyring } from '../router-admittance/keyring.ts';
import { RouterAdmittance } from '../router-admittance/router-admittance.ts';
import { SharedKeyGuard, type SharedKeySettings } from '../shared-key/shared-key.ts';
import { modeOf, PROTECTIONS, Protection, type ProtectionName, type TimestampLimits } from './protection.ts';

export interface SecuritySettings {
  readonly sharedKey?: SharedKeySettings;
  /** A keyring serves one router. */
  readonly routerAdmittance?: Keyring;
  /** It needs router admittance, whose signature on a message stands for the near end of each link in it. */
  readonly linkAdmittance?: boolean;
  /** Those that sign, but still accept what they cannot verify. */
  readonly acceptUnsigned?: readonly ProtectionName[];
  /** Timestamps are always sent, but checked only if this is given. */
  readonly timestamps?: TimestampLimits;
}

export class Security implements Extension {
  #settings: SecuritySettings;
  #running: Running | undefined;

  constructor(settings: SecuritySettings = {}) {
    this.#settings = settings;
  }

  /** Undefined until it has been started. */
  get state(): SecurityState | undefined {
    return this.#running;
  }

  start(host: ExtensionHost): void {
    this.#running = new Running(host);
    this.#running.apply(this.#settings);
  }

  /** Replaces all settings. The counters of refusals carry on. */
  configure(settings: SecuritySettings): void {
    this.#settings = settings;
    this.#running?.apply(settings);
  }
}

export interface SecurityState {
  readonly protections: Readonly<Record<ProtectionName, Protection>>;
  readonly sharedKey: SharedKeyGuard | undefined;
  readonly routers: RouterAdmittance | undefined;
}

class Running implements SecurityState {
  readonly protections: Readonly<Record<ProtectionName, Protection>>;
  sharedKey: SharedKeyGuard | undefined;
  routers: RouterAdmittance | undefined;
  readonly #host: ExtensionHost;
  /** One for each family, or none. */
  #links: readonly LinkAdmittance[] = [];
  #lastWarning = '';

  constructor(host: ExtensionHost) {
    const create = (): Protection => new Protection(host.clock);
    this.protections = { sharedKey: create(), routerAdmittance: create(), linkAdmittance: create() };
    this.#host = host;
    host.router.configured.on(() => this.#warnOfMissingKeys());
  }

  apply(settings: SecuritySettings): void {
    const { sharedKey, routerAdmittance: keyring, acceptUnsigned = [], timestamps } = settings;
    const linkAdmittance = keyring && settings.linkAdmittance;
    for (const name of PROTECTIONS) {
      const isOn = { ...settings, linkAdmittance }[name];
      this.protections[name].mode = modeOf(Boolean(isOn), acceptUnsigned.includes(name));
      this.protections[name].timestamps = timestamps;
    }
    this.#hook(false);
    this.sharedKey = sharedKey && new SharedKeyGuard(sharedKey, this.protections.sharedKey);
    if (keyring && this.routers) this.routers.keyring = keyring;
    else this.routers = keyring && new RouterAdmittance(this.#host, this.protections.routerAdmittance, keyring);
    this.#links = linkAdmittance && this.routers ? this.#keptLinks(this.routers) : [];
    this.#hook(true);
    this.#warnOfMissingKeys();
  }

  /** The vouchers outlast a change of keys, or every link would be lost for a moment. */
  #keptLinks(routers: RouterAdmittance): readonly LinkAdmittance[] {
    const { router, clock } = this.#host;
    for (const { ledger } of this.#links) ledger.reverify();
    if (this.#links.length > 0) return this.#links;
    return FAMILIES.map(
      (family) => new LinkAdmittance(router.stacks[family], clock, routers, this.protections.linkAdmittance),
    );
  }

  #hook(isOn: boolean): void {
    const { guards, stacks } = this.#host.router;
    // The cheaper check comes first.
    for (const guard of [this.sharedKey, this.routers]) if (guard) guards[isOn ? 'add' : 'delete'](guard);
    FAMILIES.forEach((family, position) => {
      const { nhdp, olsrv2 } = stacks[family];
      const links = this.#links[position];
      setMember(nhdp.extensions, this.routers, isOn);
      setMember(nhdp.extensions, links?.hellos, isOn);
      setMember(olsrv2.extensions, links?.tcs, isOn);
      olsrv2.topology.forgetRepeats();
    });
  }

  #warnOfMissingKeys(): void {
    const keyring = this.routers?.keyring;
    const missing = this.#host.router.config.originators.filter((originator) => keyring && !keyring.keyFor(originator));
    const warning = missing.join(' or ');
    if (warning && warning !== this.#lastWarning) {
      this.#host.warn(`no router key is for ${warning}, so those messages go unsigned; issue one for that address`);
    }
    this.#lastWarning = warning;
  }
}

function setMember<T>(list: T[], item: T | undefined, isMember: boolean): void {
  if (item && isMember) list.push(item);
  else if (item) list.splice(list.indexOf(item), 1);
}
