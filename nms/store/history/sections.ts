/** A blob in sections, so that a report decodes only the measures that it is about. */
import { OctetReader, OctetWriter } from '../../../mibs/report/octets.ts';

/** The number of sections, the length of each, and then their octets. One without a writer is empty. */
export function joinSections(sections: readonly (OctetWriter | undefined)[]): Buffer {
  const heading = new OctetWriter();
  const parts: Uint8Array[] = [];
  heading.number(sections.length);
  for (const section of sections) {
    heading.number(section?.length ?? 0);
    if (section?.length) parts.push(section.octets);
  }
  return Buffer.concat([heading.octets, ...parts]);
}

/** One that the blob lacks is empty. */
export function sectionOf(blob: Uint8Array, position: number): OctetReader {
  const heading = new OctetReader(blob);
  let [start, length] = [0, 0];
  for (let index = 0, count = heading.number(); index < count; index++) {
    const octets = heading.number();
    if (index < position) start += octets;
    else if (index === position) length = octets;
  }
  return new OctetReader(
    new Uint8Array(blob.buffer, blob.byteOffset + blob.length - heading.remaining + start, length),
  );
}

/** A label is words with spaces between them. */
export function writeLabel(writer: OctetWriter, label: string): void {
  const words = label === '' ? [] : label.split(' ');
  writer.number(words.length);
  for (const word of words) writer.field(word);
}

export function readLabel(reader: OctetReader): string {
  let label = '';
  for (let words = reader.number(); words > 0; words--) label += label ? ` ${reader.field()}` : reader.field();
  return label;
}
