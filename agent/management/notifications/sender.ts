/** Sends the router's notifications, no faster than MESHWARDEN-MIB's limit allows (RFC 7939 §5.1.3.2). */

import { familyOf } from '../../../mibs/conventions.ts';
import type { Notification } from '../../../mibs/define.ts';
import * as meshwarden from '../../../mibs/meshwarden/index.ts';
import { nhdpIfName } from '../../../mibs/nhdp/index.ts';
import { olsrv2OrigIpAddr, olsrv2OrigIpAddrType } from '../../../mibs/olsrv2/index.ts';
import type { Notifier } from '../../../snmp/notify/notifier.ts';
import { varbindOf } from '../../../snmp/typed.ts';
import type { Varbind } from '../../../snmp/value.ts';
import { NO_ADDRESS } from '../configuration/router-objects.ts';
import { serveSetting, settingOf } from '../configuration/scalars.ts';
import type { Context } from '../context.ts';
import { RecentTimes } from './recent-times.ts';

export class Sender {
  readonly #context: Context;
  readonly #notifier: Notifier;
  /** Each type has an allowance of its own, so that a busy one cannot silence the others. */
  readonly #sent = new Map<Notification, RecentTimes>();
  #withheld = 0;

  constructor(context: Context, notifier: Notifier) {
    this.#context = context;
    this.#notifier = notifier;
    serveSetting(context, meshwarden.meshwardenNotifyLimit);
    serveSetting(context, meshwarden.meshwardenNotifyWindow);
    context.tree.scalar(meshwarden.meshwardenNotifyWithheld, () => this.#withheld);
  }

  send(notification: Notification, varbinds: readonly Varbind[]): void {
    const { settings } = this.#context.configuration;
    const nowMs = this.#context.clock.now();
    const sent = this.#sent.get(notification) ?? new RecentTimes();
    this.#sent.set(notification, sent);
    const sinceMs = nowMs - 1000 * settingOf(settings, meshwarden.meshwardenNotifyWindow);
    if (sent.hasAtLeast(settingOf(settings, meshwarden.meshwardenNotifyLimit), sinceMs)) {
      this.#withheld++;
      return;
    }
    sent.add(nowMs);
    this.#notifier.notify(notification.oid, varbinds);
  }

  /** With the router's originator address in front. */
  sendFromRouter(notification: Notification, varbinds: readonly Varbind[]): void {
    const originator = this.#context.configuration.current.shownOriginator ?? NO_ADDRESS.ipv4;
    this.send(notification, [
      varbindOf(olsrv2OrigIpAddrType, [0], familyOf(originator)),
      varbindOf(olsrv2OrigIpAddr, [0], originator),
      ...varbinds,
    ]);
  }
}

export function nameOfInterface({ index, name }: { readonly index: number; readonly name: string }): Varbind {
  return varbindOf(nhdpIfName, [index], name);
}
