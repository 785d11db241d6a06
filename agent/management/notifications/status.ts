/** The notifications that tell of a change to the configuration, whoever made it. */
import { familyOf } from '../../../mibs/conventions.ts';
import { meshwardenTrialExpired, meshwardenTrialId } from '../../../mibs/meshwarden/index.ts';
import { nhdpIfStateChange, nhdpIfStatus } from '../../../mibs/nhdp/index.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { varbindOf } from '../../../snmp/typed.ts';
import type { InterfaceRow, Overlaid } from '../configuration/overlay.ts';
import type { Context } from '../context.ts';
import { nameOfInterface, type Sender } from './sender.ts';

export function watchStatus({ configuration }: Context, sender: Sender): void {
  configuration.changed.on((current, previous) => {
    const tell = (iface: InterfaceRow, status: boolean): void =>
      sender.send(nhdpIfStateChange, [nameOfInterface(iface), varbindOf(nhdpIfStatus, [iface.index], status)]);
    for (const iface of runningOnlyIn(previous, current)) tell(iface, false);
    for (const iface of runningOnlyIn(current, previous)) tell(iface, true);

    if (current.isOlsrv2Enabled !== previous.isOlsrv2Enabled) {
      sender.sendFromRouter(olsrv2.olsrv2RouterStatusChange, [
        varbindOf(olsrv2.olsrv2AdminStatus, [0], current.isOlsrv2Enabled ? 'enabled' : 'disabled'),
      ]);
    }
    const former = previous.shownOriginator;
    if (former && former !== current.shownOriginator) {
      sender.sendFromRouter(olsrv2.olsrv2OrigIpAddrChange, [
        varbindOf(olsrv2.olsrv2PreviousOrigIpAddrType, [0], familyOf(former)),
        varbindOf(olsrv2.olsrv2PreviousOrigIpAddr, [0], former),
      ]);
    }
  });
  configuration.trialExpired.on(() =>
    sender.sendFromRouter(meshwardenTrialExpired, [varbindOf(meshwardenTrialId, [0], configuration.trial.id)]),
  );
}

function runningOnlyIn(one: Overlaid, other: Overlaid): InterfaceRow[] {
  return one.interfaces.filter(
    ({ manet, index }) => manet && !other.interfaces.some((twin) => twin.manet && twin.index === index),
  );
}
