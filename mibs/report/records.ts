/**
 * A run of records as octets, in a page and in the agent's memory alike. An event is spelled out once and then referred
 * to, so that a HELLO costs two octets: the milliseconds since the record before, and which event it repeats.
 */
import { type Field, type FieldType, kindOf, LAYOUTS, type ReportEvent, type ReportRecord } from './events.ts';
import { malformed, type OctetReader, type OctetWriter } from './octets.ts';

/** An item begins with the number `8 × argument + code`. A code below these repeats the event with that position. */
const [SKIP, REPEAT, NEW_EVENT] = [5, 6, 7] as const;

type Fields = Readonly<Record<string, FieldType>>;

export class RecordWriter {
  readonly #writer: OctetWriter;
  readonly #events = new Map<string, number>();
  #number: number;
  #upTimeMs = 0;

  /** Records follow in order, with numbers greater than `after`. */
  constructor(writer: OctetWriter, after: number) {
    this.#writer = writer;
    this.#number = after;
  }

  write(number: number, upTimeMs: number, event: ReportEvent): void {
    const writer = this.#writer;
    if (number > this.#number + 1) writer.number(8 * (number - this.#number - 1) + SKIP);
    const elapsed = 8 * (upTimeMs - this.#upTimeMs);
    this.#number = number;
    this.#upTimeMs = upTimeMs;

    const key = keyOf(event);
    const position = this.#events.get(key);
    if (position === undefined) {
      this.#events.set(key, this.#events.size);
      writer.number(elapsed + NEW_EVENT);
      writeEvent(writer, event);
    } else if (position < SKIP) {
      writer.number(elapsed + position);
    } else {
      writer.number(elapsed + REPEAT);
      writer.number(position);
    }
  }
}

/** Reads to the end. Records of a kind that a later version added are left out. */
export function readRecords(reader: OctetReader, after: number): ReportRecord[] {
  const records: ReportRecord[] = [];
  const events: (ReportEvent | undefined)[] = [];
  let number = after;
  let upTimeMs = 0;
  while (reader.remaining > 0) {
    const head = reader.number();
    const code = head % 8;
    const argument = (head - code) / 8;
    if (code === SKIP) {
      number += argument;
      continue;
    }
    const position = code === NEW_EVENT ? events.push(readEvent(reader)) - 1 : code === REPEAT ? reader.number() : code;
    if (position >= events.length) malformed('it repeats an event that it has not given');
    number++;
    upTimeMs += argument;
    const event = events[position];
    if (event) records.push({ number, upTimeMs, event });
  }
  return records;
}

function keyOf(event: ReportEvent): string {
  let key: string = event.kind;
  for (const name in LAYOUTS[event.kind].fields) key += ` ${event[name as keyof ReportEvent]}`;
  return key;
}

function writeEvent(writer: OctetWriter, event: ReportEvent): void {
  const { code, fields } = LAYOUTS[event.kind];
  const types = Object.entries(fields as Fields);
  writer.number(8 * code + types.length);
  for (const [name, type] of types) writer.field(type.pack(event[name as keyof ReportEvent]));
}

function readEvent(reader: OctetReader): ReportEvent | undefined {
  const head = reader.number();
  const fields: Field[] = Array.from({ length: head % 8 }, () => reader.field());
  const kind = kindOf(Math.floor(head / 8));
  if (!kind) return undefined;
  const event: Record<string, unknown> = { kind };
  Object.entries(LAYOUTS[kind].fields as Fields).forEach(([name, type], position) => {
    event[name] = type.unpack(fields[position]);
    if (event[name] === null) malformed(`the ${name} of a ${kind} event is missing or of the wrong type`);
  });
  return event as unknown as ReportEvent;
}
