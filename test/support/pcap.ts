/** Classic little-endian pcap files of UDP over Ethernet, and tshark's opinion of them. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Address } from '../../core/address.ts';

export interface CapturedPacket {
  /** Since the Unix epoch. */
  timeMs: number;
  source: Address;
  payload: Uint8Array;
  /** For writing: 269 unless given. */
  port?: number;
}

const MAGIC = 0xa1b2c3d4;
const MANET_PORT = 269;
const UDP = 17;
const GROUPS = { ipv4: Address.parse('224.0.0.109'), ipv6: Address.parse('ff02::6d') };

export function readPcap(path: string): CapturedPacket[] {
  const file = readFileSync(path);
  if (file.readUInt32LE(0) !== MAGIC) throw new Error(`${path} is not a little-endian pcap file`);
  const packets: CapturedPacket[] = [];
  for (let offset = 24; offset < file.length; offset += 16 + file.readUInt32LE(offset + 8)) {
    const timeMs = 1000 * file.readUInt32LE(offset) + file.readUInt32LE(offset + 4) / 1000;
    const ip = file.subarray(offset + 16 + 14, offset + 16 + file.readUInt32LE(offset + 8));
    const isIpv4 = ip.readUInt8(0) >> 4 === 4;
    if (ip[isIpv4 ? 9 : 6] !== UDP) throw new Error(`${path} holds something other than UDP at offset ${offset}`);
    const udp = ip.subarray(isIpv4 ? 4 * (ip.readUInt8(0) & 15) : 40);
    const source = isIpv4 ? Address.read(ip, 12, 4) : Address.read(ip, 8, 16);
    packets.push({ timeMs, source, payload: new Uint8Array(udp.subarray(8, udp.readUInt16BE(4))) });
  }
  return packets;
}

/** Each payload goes to LL-MANET-Routers. Checksums are left at zero. */
export function writePcap(path: string, packets: readonly CapturedPacket[]): void {
  const header = uint32s(MAGIC, 0x0004_0002, 0, 0, 0x40000, 1);
  const records = packets.flatMap((packet) => {
    const frame = ethernetFrame(packet);
    const time = [Math.floor(packet.timeMs / 1000), Math.floor((packet.timeMs % 1000) * 1000)];
    return [uint32s(...time, frame.length, frame.length), frame];
  });
  writeFileSync(path, Buffer.concat([header, ...records]));
}

/** For each packet, every value that tshark finds for each field. */
export function dissect(packets: readonly CapturedPacket[], fields: readonly string[]): string[][][] {
  const folder = mkdtempSync(join(tmpdir(), 'meshwarden-pcap-'));
  try {
    const path = join(folder, 'packets.pcap');
    writePcap(path, packets);
    const options = ['-n', '-r', path, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
    const output = execFileSync('tshark', options, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });
    const lines = output.split('\n').slice(0, -1);
    return lines.map((line) => line.split('\t').map((values) => (values === '' ? [] : values.split(','))));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What tshark holds against the packets: nothing, if it reads each as sound RFC 5444. */
export function complaintsOfTshark(packets: readonly CapturedPacket[]): string[] {
  const rows = dissect(packets, ['packetbb.version', '_ws.malformed', '_ws.expert.message']);
  return packets.flatMap((_, index) => {
    const [version = [], ...complaints] = rows[index] ?? [];
    return (version.length === 0 ? ['not RFC 5444'] : complaints.flat()).map((text) => `packet ${index}: ${text}`);
  });
}

function ethernetFrame({ source, payload, port = MANET_PORT }: CapturedPacket): Buffer {
  const length = 8 + payload.length;
  const ip =
    source.family === 'ipv4'
      ? [uint16s(0x0800, 0x45c0, 20 + length, 0, 0, 0x0100 | UDP, 0), source.octets, GROUPS.ipv4.octets]
      : [uint16s(0x86dd, 0x6c00, 0, length, (UDP << 8) | 1), source.octets, GROUPS.ipv6.octets];
  const udp = uint16s(port, port, length, source.family === 'ipv4' ? 0 : 0xffff);
  return Buffer.concat([uint16s(0xffff, 0xffff, 0xffff, 0x0200, 0, 1), ...ip, udp, payload]);
}

function uint16s(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));
}

function uint32s(...values: number[]): Buffer {
  const buffer = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) buffer.writeUInt32LE(value, 4 * index);
  return buffer;
}
