/** Caps on what other routers can make this one remember, for each address family. */
export const LIMITS = {
  linksPerInterface: 1024,
  addressesPerNeighbor: 128,
  twoHopTuplesPerLink: 4096,
  twoHopTuples: 50_000,
  lostNeighborTuples: 4096,
  advertisingRouters: 20_000,
  topologyTuplesPerRouter: 10_000,
  topologyTuples: 200_000,
  rememberedMessagesPerOriginator: 1024,
  rememberedMessages: 200_000,
} as const;
