/** Caps on what other routers can make this one remember or do, for each address family. */
export const LIMITS = {
  messagesPerPacket: 128,
  /** Unless this router's own hold time is longer. A message can claim 45 days, and a wrong one would last as long. */
  validityMs: 3_600_000,
  linksPerInterface: 1024,
  addressesPerNeighbor: 128,
  rangesPerNeighbor: 8,
  /** These two hold for the Neighbor Set, and for each Link Set. */
  neighborAddresses: 4096,
  neighborRanges: 256,
  twoHopTuplesPerLink: 4096,
  twoHopTuples: 50_000,
  lostNeighborTuples: 4096,
  advertisingRouters: 20_000,
  topologyTuplesPerRouter: 10_000,
  topologyTuples: 200_000,
  rememberedMessagesPerOriginator: 1024,
  rememberedMessages: 200_000,
} as const;
