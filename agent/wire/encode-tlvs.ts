/** TLV Blocks (RFC 5444 §5.4), compressed as RFC 8245 §6.2 suggests. */
import type { Address } from '../../core/address.ts';
import { TLV } from './flags.ts';
import type { AddressEntry, Tlv } from './message.ts';
import { cheapestRuns } from './partition.ts';
import type { Writer } from './writer.ts';

type Column = (Tlv | undefined)[];

/** A block's TLVs with a row for each address. A full type has as many columns as one address has TLVs of it. */
export interface TlvTable {
  readonly addresses: readonly Address[];
  readonly columns: readonly Column[];
}

/** Orders the addresses by which TLVs they have and then by the values, so that one TLV can cover many. */
export function arrange(entries: readonly AddressEntry[]): TlvTable {
  const columns = columnsOf(entries);
  const order = entries.map((_, row) => row).sort((a, b) => compareRows(columns, a, b));
  return {
    addresses: order.map((row) => (entries[row] as AddressEntry).address),
    columns: columns.map((column) => order.map((row) => column[row])),
  };
}

export function writePlainTlvs(writer: Writer, tlvs: readonly Tlv[]): void {
  writeTlvBlock(writer, () => {
    for (let index = 0; index < tlvs.length; index++) writeTlv(writer, tlvs.slice(index, index + 1), 0, 1);
  });
}

export function writeAddressTlvs(writer: Writer, { columns }: TlvTable): void {
  writeTlvBlock(writer, () => {
    for (const column of columns) {
      for (const [start, end] of cheapestRuns(column.length, (end) => tlvPricer(column, end))) {
        if (column[start]) writeTlv(writer, column.slice(start, end) as Tlv[], start, column.length);
      }
    }
  });
}

function columnsOf(entries: readonly AddressEntry[]): Column[] {
  const byFullType = new Map<number, Column[]>();
  entries.forEach(({ tlvs }, row) => {
    for (const tlv of tlvs) {
      const fullType = 256 * tlv.type + tlv.typeExtension;
      const columns = byFullType.get(fullType) ?? [];
      byFullType.set(fullType, columns);
      let column = columns.find((candidate) => !candidate[row]);
      if (!column) {
        column = new Array(entries.length);
        columns.push(column);
      }
      column[row] = tlv;
    }
  });
  return [...byFullType].sort(([a], [b]) => a - b).flatMap(([, columns]) => columns);
}

function compareRows(columns: readonly Column[], a: number, b: number): number {
  let byValue = 0;
  for (const column of columns) {
    const first = column[a];
    const second = column[b];
    if (first && second) byValue ||= compareValues(first, second);
    else if (first || second) return first ? -1 : 1;
  }
  return byValue;
}

function compareValues({ value: a }: Tlv, { value: b }: Tlv): number {
  let difference = a.length - b.length;
  for (let index = 0; difference === 0 && index < a.length; index++) {
    difference = (a[index] as number) - (b[index] as number);
  }
  return difference;
}

/** The size of one TLV for the rows before `end`. Rows that have no TLV are free, and cannot be covered. */
function tlvPricer(column: Column, end: number): (start: number) => number {
  const last = column[end - 1];
  let isMultivalue = false;
  return (start) => {
    const tlv = column[start];
    if (!last) return start === end - 1 ? 0 : Infinity;
    if (tlv?.value.length !== last.value.length) return Infinity;
    isMultivalue ||= compareValues(tlv, last) !== 0;
    const length = last.value.length * (isMultivalue ? end - start : 1);
    const indexes = indexCount(end - start, column.length);
    return 2 + Number(last.typeExtension !== 0) + indexes + lengthSize(length) + length;
  };
}

/** A TLV for a whole block needs no index, even with many values (Appendix C.2). */
function indexCount(covered: number, blockSize: number): number {
  return covered === blockSize ? 0 : Math.min(2, covered);
}

function lengthSize(length: number): number {
  return length > 255 ? 2 : Math.min(1, length);
}

function writeTlvBlock(writer: Writer, writeTlvs: () => void): void {
  const start = writer.length;
  writer.uint16(0);
  writeTlvs();
  writer.setUint16(start, writer.length - start - 2);
}

/** Writes `run`, the TLVs of consecutive addresses from index `start`, as one TLV. */
function writeTlv(writer: Writer, run: readonly Tlv[], start: number, blockSize: number): void {
  const first = run[0] as Tlv;
  const isMultivalue = run.some((tlv) => compareValues(tlv, first) !== 0);
  const length = first.value.length * (isMultivalue ? run.length : 1);
  const indexes = indexCount(run.length, blockSize);
  writer.uint8(first.type);
  writer.uint8(
    (first.typeExtension === 0 ? 0 : TLV.hasTypeExtension) |
      (indexes === 1 ? TLV.hasSingleIndex : 0) |
      (indexes === 2 ? TLV.hasMultiIndex : 0) |
      (length > 0 ? TLV.hasValue : 0) |
      (length > 255 ? TLV.hasExtendedLength : 0) |
      (isMultivalue ? TLV.isMultivalue : 0),
  );
  if (first.typeExtension !== 0) writer.uint8(first.typeExtension);
  if (indexes > 0) writer.uint8(start);
  if (indexes > 1) writer.uint8(start + run.length - 1);
  if (length > 255) writer.uint16(length);
  else if (length > 0) writer.uint8(length);
  for (const { value } of isMultivalue ? run : [first]) writer.octets(value);
}
