/** The flag bits of RFC 5444 §5, each in its place in the octet. */

export const PACKET = { hasSequenceNumber: 0x08, hasTlvs: 0x04 } as const;

export const MESSAGE = { hasOriginator: 0x80, hasHopLimit: 0x40, hasHopCount: 0x20, hasSequenceNumber: 0x10 } as const;

export const BLOCK = {
  hasHead: 0x80,
  hasFullTail: 0x40,
  hasZeroTail: 0x20,
  hasSinglePrefixLength: 0x10,
  hasMultiPrefixLength: 0x08,
} as const;

export const TLV = {
  hasTypeExtension: 0x80,
  hasSingleIndex: 0x40,
  hasMultiIndex: 0x20,
  hasValue: 0x10,
  hasExtendedLength: 0x08,
  isMultivalue: 0x04,
} as const;
