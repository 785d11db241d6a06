/** Sockets made with libc's own calls, for the options that Node.js lacks: SO_BINDTODEVICE, an interface by index, TOS. */
import { getSystemErrorName } from 'node:util';
import { type Binder, type Link, MANET_PORT, MANET_ROUTERS } from './link.ts';

// The same on every Linux for which koffi is built.
const AF = { ipv4: 2, ipv6: 10 } as const;
const SOCK_DGRAM = 2;
const SOCK_CLOEXEC = 0x80000;
const SO_BINDTODEVICE = [1, 25] as const;
const IP_TOS = [0, 1] as const;
const IP_MULTICAST_IF = [0, 32] as const;
const IP_ADD_MEMBERSHIP = [0, 35] as const;
const IPV6_ADD_MEMBERSHIP = [41, 20] as const;
const IPV6_TCLASS = [41, 67] as const;

/** DSCP CS6, which Wi-Fi sends ahead of other traffic. */
const NETWORK_CONTROL = 0xc0;

type Option = readonly [name: readonly [level: number, option: number], value: Uint8Array];

/** Rejects where koffi is not installed, or has no binary for this CPU. */
export async function loadNativeBinder(): Promise<Binder> {
  const { default: koffi } = await import('koffi');
  const libc = koffi.load(null);
  const checked = (name: string, parameters: string): ((...values: unknown[]) => number) => {
    const call = libc.func(`int ${name}(${parameters})`);
    return (...values) => {
      const result: number = call(...values);
      if (result >= 0) return result;
      const code = getSystemErrorName(-koffi.errno());
      throw Object.assign(new Error(`${name} ${code}`), { code });
    };
  };
  const open = checked('socket', 'int, int, int');
  const setOption = checked('setsockopt', 'int, int, int, const void *, uint32_t');
  const bind = checked('bind', 'int, const void *, uint32_t');
  const close = checked('close', 'int');

  return {
    bind(socket, link) {
      const fd = open(AF[link.family], SOCK_DGRAM | SOCK_CLOEXEC, 0);
      try {
        for (const [name, value] of optionsOf(link)) setOption(fd, ...name, value, value.length);
        const address = socketAddressOf(link);
        bind(fd, address, address.length);
      } catch (error) {
        close(fd);
        throw error;
      }
      socket.bind({ fd });
    },
    sendersOn: () => () => true,
  };
}

function optionsOf({ family, device, source }: Link): Option[] {
  const group = MANET_ROUTERS[family].octets;
  if (family === 'ipv6') {
    return [
      [IPV6_TCLASS, int(NETWORK_CONTROL)],
      [IPV6_ADD_MEMBERSHIP, Buffer.concat([group, int(device.index)])],
    ];
  }
  const ipMreqn = Buffer.concat([group, source.octets, int(device.index)]);
  return [
    [SO_BINDTODEVICE, Buffer.from(device.name)],
    [IP_TOS, int(NETWORK_CONTROL)],
    [IP_MULTICAST_IF, ipMreqn],
    [IP_ADD_MEMBERSHIP, ipMreqn],
  ];
}

/** A sockaddr_in, or a sockaddr_in6, whose scope ties the socket to the interface. */
function socketAddressOf({ family, device }: Link): Uint8Array {
  const head = [new Uint8Array(Uint16Array.of(AF[family]).buffer), Uint8Array.of(MANET_PORT >> 8, MANET_PORT & 0xff)];
  const group = MANET_ROUTERS[family].octets;
  return Buffer.concat(
    family === 'ipv4' ? [...head, group, int(0), int(0)] : [...head, int(0), group, int(device.index)],
  );
}

/** In the CPU's byte order. */
function int(value: number): Uint8Array {
  return new Uint8Array(Int32Array.of(value).buffer);
}
