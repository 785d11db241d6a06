import type { Address } from '../../../core/address.ts';
import { type Binder, type Link, MANET_PORT, MANET_ROUTERS } from './link.ts';

/**
 * What Node.js can do alone. An IPv6 socket is tied to its interface by its scope. An IPv4 socket hears every
 * interface, so with several of them only the sender's subnet tells where a packet came in.
 */
export const plainBinder: Binder = {
  bind(socket, { family, device, source }) {
    const group = MANET_ROUTERS[family].toString();
    const [local, iface] = family === 'ipv4' ? [group, `${source}`] : [`${group}%${device.name}`, `::%${device.name}`];
    socket.bind(MANET_PORT, local, () => {
      try {
        socket.addMembership(group, iface);
        socket.setMulticastInterface(iface);
      } catch (error) {
        socket.emit('error', error);
      }
    });
  },

  sendersOn(link, all) {
    const others = all.filter((other) => other !== link && other.family === 'ipv4').flatMap(subnetsOf);
    if (link.family === 'ipv6' || others.length === 0) return () => true;
    const own = subnetsOf(link);
    const isPlain = own.some((subnet) => subnet !== link.source) && !own.some((a) => others.some((b) => a.overlaps(b)));
    return isPlain ? (sender) => own.some((subnet) => subnet.contains(sender)) : undefined;
  },
};

function subnetsOf({ device }: Link): Address[] {
  return device.subnets.filter(({ family }) => family === 'ipv4');
}
