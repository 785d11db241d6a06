/** One of the NMS's jobs, as nms.ts runs it. */
export interface Part {
  start(): void;
  /** The SNMP sockets close right after this is called, which ends every request under way. */
  stop(): Promise<void>;
  /** Removes what is past its retention. Upkeep lets other work run at each yield. */
  prune(): Iterable<void>;
}

/** Few enough that polls and requests hardly notice a step of upkeep. */
export const ROWS_PER_STEP = 2000;
