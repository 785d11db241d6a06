/** Whole messages: SNMPv3 with USM's parameters (RFC 3412 §6, RFC 3414 §2.4), and SNMPv2c. */
import type { SecurityLevel } from '../credentials.ts';
import { type BerReader, decode, malformed } from './ber-reader.ts';
import { BerWriter } from './ber-writer.ts';
import { MAX_NAME_OCTETS, type Pdu, readPdu, writePdu } from './pdu.ts';
import { MAX_INT32, OCTET_STRING, SEQUENCE } from './tags.ts';

export interface V3Header {
  readonly id: number;
  readonly maxSize: number;
  readonly level: SecurityLevel;
  readonly reportable: boolean;
  /** Those of the authoritative engine. */
  readonly engineId: Uint8Array;
  readonly boots: number;
  readonly time: number;
  readonly userName: Uint8Array;
}

/** Its octet strings are views of `datagram`. */
export interface V3Message extends V3Header {
  readonly version: 3;
  readonly digest: Uint8Array;
  readonly digestOffset: number;
  readonly salt: Uint8Array;
  /** The scoped PDU, encrypted at authPriv. */
  readonly data: Uint8Array;
  readonly datagram: Uint8Array;
}

export interface CommunityMessage {
  readonly version: 2;
  readonly community: Uint8Array;
  readonly pdu: Pdu;
}

export type Message = V3Message | CommunityMessage;

/** Why a datagram is no message, as the name of the counter that counts it. */
export type MessageFault = 'snmpInASNParseErrs' | 'snmpInBadVersions' | 'snmpUnknownSecurityModels' | 'snmpInvalidMsgs';

/** The most that UDP carries over IPv4. */
export const MAX_MESSAGE_OCTETS = 65_507;
const MIN_MESSAGE_OCTETS = 484;

const VERSION_2C = 1;
const VERSION_3 = 3;
const USM = 3;
const REPORTABLE = 4;
/** By the two low bits of msgFlags. */
const LEVELS: readonly (SecurityLevel | undefined)[] = ['noAuthNoPriv', 'authNoPriv', undefined, 'authPriv'];

const scratch = new BerWriter();

export function decodeMessage(datagram: Uint8Array): Message | MessageFault {
  return decode(datagram, readMessage) ?? 'snmpInASNParseErrs';
}

function readMessage(reader: BerReader): Message | MessageFault {
  const outerEnd = reader.open(SEQUENCE);
  if (reader.offset + reader.remaining !== outerEnd) malformed();
  const version = reader.integer();
  if (version === VERSION_3) return readV3(reader);
  if (version !== VERSION_2C) return 'snmpInBadVersions';
  const message = { version: 2, community: reader.octets(), pdu: readPdu(reader) } as const;
  reader.close(outerEnd);
  return message;
}

function readV3(reader: BerReader): V3Message | MessageFault {
  const messageEnd = reader.open(SEQUENCE);
  const id = reader.integer(0);
  const maxSize = reader.integer(MIN_MESSAGE_OCTETS);
  if (reader.header(OCTET_STRING) !== 1) malformed();
  const flags = reader.octet();
  const securityModel = reader.integer(1);
  reader.close(messageEnd);
  if (securityModel !== USM) return 'snmpUnknownSecurityModels'; // RFC 3412 §7.2 (4)
  const level = LEVELS[flags & 3];
  if (!level) return 'snmpInvalidMsgs'; // (5d)

  reader.open(OCTET_STRING);
  const parametersEnd = reader.open(SEQUENCE);
  const engineId = reader.octets();
  const boots = reader.integer(0);
  const time = reader.integer(0);
  const userName = reader.octets(MAX_NAME_OCTETS);
  const digest = reader.octets();
  const digestOffset = reader.offset - digest.length;
  const salt = reader.octets();
  reader.close(parametersEnd);
  reader.close(messageEnd);

  const data = level === 'authPriv' ? reader.octets() : reader.rest();
  reader.close(messageEnd);
  const reportable = (flags & REPORTABLE) !== 0;
  const datagram = reader.bytes;
  // biome-ignore format: one field a line would hide the function
  return { version: 3, id, maxSize, level, reportable, engineId, boots, time, userName, digest, digestOffset, salt, data, datagram };
}

/** `digestOffset` is where `digest` went, for the caller to sign. */
export function encodeV3Message(
  header: V3Header,
  digest: Uint8Array,
  salt: Uint8Array,
  data: Uint8Array,
): { datagram: Uint8Array; digestOffset: number } {
  const message = begin(VERSION_3);
  const globalData = scratch.open(SEQUENCE);
  scratch.integer(header.id, 0);
  scratch.integer(header.maxSize, MIN_MESSAGE_OCTETS);
  // One octet below 128 is written alike as an integer and as a string.
  scratch.integer(LEVELS.indexOf(header.level) | (header.reportable ? REPORTABLE : 0), 0, MAX_INT32, OCTET_STRING);
  scratch.integer(USM);
  scratch.close(globalData);

  const wrapper = scratch.open(OCTET_STRING);
  const parameters = scratch.open(SEQUENCE);
  scratch.octets(header.engineId);
  scratch.integer(header.boots, 0);
  scratch.integer(header.time, 0);
  scratch.octets(header.userName);
  scratch.octets(digest);
  // Closing a value may move it, so the digest's place is counted from the end.
  let fromEnd = digest.length - scratch.length;
  scratch.octets(salt);
  fromEnd += scratch.length;
  scratch.close(parameters);
  scratch.close(wrapper);

  fromEnd -= scratch.length;
  if (header.level === 'authPriv') scratch.octets(data);
  else scratch.raw(data);
  fromEnd += scratch.length;
  scratch.close(message);
  return { datagram: scratch.copy(), digestOffset: scratch.length - fromEnd };
}

export function encodeCommunityMessage(community: Uint8Array, pdu: Pdu): Uint8Array {
  const message = begin(VERSION_2C);
  scratch.octets(community);
  writePdu(scratch, pdu);
  scratch.close(message);
  return scratch.copy();
}

/** The most that an answer to `message` spends on anything but its varbinds. */
export function answerOverheadOctets(message: Message): number {
  const PDU_HEADERS = 22;
  if (message.version === 2) return 11 + message.community.length + PDU_HEADERS;
  const { engineId, userName, digest, salt } = message;
  return 64 + 2 * engineId.length + userName.length + digest.length + salt.length + PDU_HEADERS;
}

function begin(version: number): number {
  scratch.length = 0;
  const start = scratch.open(SEQUENCE);
  scratch.integer(version);
  return start;
}
