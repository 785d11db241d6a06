/**
 * Our messages beside table 9.2 of the thesis, which gives sizes but no octets. What is said here of its messages is
 * inferred: with these fields, and with neither the outer header nor msgVersion counted, all its figures come out.
 */
import { decodeMessage } from '../../snmp/codec/message.ts';
import { AgentMesh } from '../agents.ts';
import { VirtualClock } from '../virtual-clock.ts';
import { Field, HOME } from './field.ts';
import { FIRST_ROUND_MS, Manager, TIMEOUT_MS } from './manager.ts';
import { ACCOUNTS, VARIANTS, type Variant } from './variants.ts';

export interface ThesisRow {
  readonly name: string;
  readonly frameOctets: number;
  readonly messageOctets: number;
  readonly userNameOctets: number;
  readonly digestOctets: number;
}

const AES: ThesisRow = { name: 'SHAAES128', frameOctets: 163, messageOctets: 125, userNameOctets: 9, digestOctets: 12 };

/** By the id of our variant. The thesis has no SHA-256, so that stands beside its nearest. */
export const TABLE_9_2: Readonly<Record<string, ThesisRow>> = {
  v3: { name: 'SNMPv3', frameOctets: 140, messageOctets: 103, userNameOctets: 9, digestOctets: 0 },
  'v3-sha1': { name: 'SHA', frameOctets: 146, messageOctets: 109, userNameOctets: 3, digestOctets: 12 },
  'v3-sha1-aes128': AES,
  'v3-sha256-aes128': AES,
};
export const THESIS_ENGINE_ID_OCTETS = 9;

const VERSION_OCTETS = 3;
const LONG_LENGTH = 0x80;
const PORT = 40_000;

/** In octets, ours less the thesis's. */
export interface Differences {
  readonly framing: number;
  readonly engineId: number;
  readonly oid: number;
  readonly userName: number;
  readonly digest: number;
}

export interface Sample {
  readonly variant: Variant;
  readonly request: Uint8Array;
  readonly response: Uint8Array;
  /** The probe and its report together. */
  readonly discoveryOctets: number;
  readonly thesis?: ThesisRow;
  readonly differences?: Differences;
}

/** Each variant's first exchange with a real agent, as it went over the air. */
export function sampleMessages(): Sample[] {
  const clock = new VirtualClock();
  const { topology } = new Field({ routers: 2, speed: 0, seed: 1 });
  const mesh = new AgentMesh({ topology, home: HOME, clock, seed: 1, ...ACCOUNTS });
  const heard = VARIANTS.map(({ credentials }, n) => {
    const datagrams: Uint8Array[] = [];
    new Manager(mesh, PORT + n, credentials);
    mesh.network.tap.on(({ from, to, octets }) => {
      if (from.port === PORT + n || to.port === PORT + n) datagrams.push(octets);
    });
    return datagrams;
  });
  clock.runUntil(FIRST_ROUND_MS + TIMEOUT_MS);
  return VARIANTS.map((variant, n) => {
    const datagrams = heard[n] as Uint8Array[];
    const [request, response] = datagrams.splice(-2) as [Uint8Array, Uint8Array];
    const thesis = TABLE_9_2[variant.id];
    const discoveryOctets = Buffer.concat(datagrams).length;
    return {
      variant,
      request,
      response,
      discoveryOctets,
      thesis,
      differences: thesis && differencesOf(request, thesis),
    };
  });
}

function differencesOf(request: Uint8Array, thesis: ThesisRow): Differences | undefined {
  const message = decodeMessage(request);
  if (typeof message === 'string' || message.version !== 3) return undefined;
  return {
    framing: ((request[1] as number) < LONG_LENGTH ? 2 : 3) + VERSION_OCTETS,
    // Once for USM and once for the context.
    engineId: 2 * (message.engineId.length - THESIS_ENGINE_ID_OCTETS),
    // Its PDU of 48 octets leaves 11 for the OID. RFC 7939's has 10.
    oid: -1,
    userName: message.userName.length - thesis.userNameOctets,
    digest: message.digest.length - thesis.digestOctets,
  };
}
