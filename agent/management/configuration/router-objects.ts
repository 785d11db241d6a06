/** The scalars that configure the router: its parameters, admin status and originator address. */
import { Address, type Family } from '../../../core/address.ts';
import { type RouterParameters, routerParameters } from '../../../core/parameters.ts';
import { familyOf } from '../../../mibs/conventions.ts';
import * as olsrv2 from '../../../mibs/olsrv2/index.ts';
import { ROUTER_PARAMETER_OBJECTS } from '../../../mibs/parameters.ts';
import { SetRefusal } from '../../../snmp/tree/binding.ts';
import type { Router } from '../../router.ts';
import type { Context } from '../context.ts';
import type { Overlaid } from './overlay.ts';

/** What OLSRv2-MIB shows for an originator address that is not known. */
export const NO_ADDRESS: Readonly<Record<Family, Address>> = {
  ipv4: Address.parse('0.0.0.0'),
  ipv6: Address.parse('::'),
};

export function serveRouterObjects(context: Context): void {
  serveParameters(context);
  serveAdminStatus(context);
  serveOriginator(context);
}

export function routerParametersOf({ parameters, interfaces }: Overlaid): RouterParameters {
  return routerParameters(
    parameters,
    interfaces.filter(({ manet }) => manet).map(({ name }) => name),
  );
}

function serveParameters({ tree, configuration, draftOf }: Context): void {
  for (const name of Object.keys(ROUTER_PARAMETER_OBJECTS) as (keyof typeof ROUTER_PARAMETER_OBJECTS)[]) {
    const scalar = ROUTER_PARAMETER_OBJECTS[name];
    // The file may give a time of 0 where the object's range starts at 1.
    const lowest = scalar.syntax.ranges?.[0]?.[0] ?? 0;
    tree.scalar(scalar, {
      read: () => Math.max(lowest, routerParametersOf(configuration.current)[name]),
      write: (value, set) => draftOf(set).setParameter({ interfaceName: undefined, name, blame: scalar }, value),
    });
  }
  // The file may give a type from the experimental range, for which the MIB has no label of its own.
  tree.scalar(olsrv2.olsrv2LinkMetricType, {
    read: () => 'unknown' as const,
    write(_type, set) {
      const blame = olsrv2.olsrv2LinkMetricType;
      draftOf(set).setParameter({ interfaceName: undefined, name: 'linkMetricType', blame }, 0);
    },
  });
}

function serveAdminStatus({ tree, configuration, draftOf }: Context): void {
  tree.scalar(olsrv2.olsrv2AdminStatus, {
    read: () => (configuration.current.isOlsrv2Enabled ? 'enabled' : 'disabled'),
    write(value, set) {
      const { settings, checks } = draftOf(set);
      settings.olsrv2Disabled = value === 'disabled' || undefined;
      checks.push(({ isOlsrv2Enabled }) => {
        if (value === 'enabled' && !isOlsrv2Enabled)
          throw new SetRefusal('inconsistentValue', olsrv2.olsrv2AdminStatus);
      });
    },
  });
}

/** The router has an originator address in each family. The type says which one the address object stands for. */
function serveOriginator({ tree, router, configuration, draftOf }: Context): void {
  const shown = (): Address => configuration.current.shownOriginator ?? NO_ADDRESS.ipv4;
  const previous = (): Address => configuration.previousOriginator ?? NO_ADDRESS[familyOf(shown())];
  tree.scalar(olsrv2.olsrv2PreviousOrigIpAddrType, () => familyOf(previous()));
  tree.scalar(olsrv2.olsrv2PreviousOrigIpAddr, previous);
  tree.scalar(olsrv2.olsrv2OrigIpAddrType, {
    read: () => familyOf(shown()),
    write(family, set) {
      const { settings, checks } = draftOf(set);
      settings.shownFamily = family;
      checks.push(({ shownOriginator }) => {
        if (shownOriginator?.family !== family) throw new SetRefusal('inconsistentValue', olsrv2.olsrv2OrigIpAddrType);
      });
    },
  });
  tree.scalar(olsrv2.olsrv2OrigIpAddr, {
    read: shown,
    write(address, set) {
      if (!address.isRoutable) throw new SetRefusal('wrongValue');
      if (belongsToAnother(router, address)) throw new SetRefusal('inconsistentValue');
      const { settings, checks } = draftOf(set);
      const isInBase = configuration.base.originators.includes(address);
      settings.originators[familyOf(address)] = isInBase ? undefined : `${address}`;
      checks.push(({ shownOriginator }) => {
        if (shownOriginator !== address) throw new SetRefusal('inconsistentValue', olsrv2.olsrv2OrigIpAddr);
      });
    },
  });
}

/** An originator address must be unique in the mesh. One inside another router's attached network may still be. */
function belongsToAnother({ stacks }: Router, address: Address): boolean {
  const { topology, routingSet } = stacks[familyOf(address)].olsrv2;
  return topology.routers.has(address) || routingSet.routes.has(address);
}
