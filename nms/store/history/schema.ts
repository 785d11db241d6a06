import { TOTAL_COLUMNS } from './totals.ts';

/** docs/storage.md explains the tiers. */
export const HISTORY_SCHEMA = `
  CREATE TABLE horizons (name TEXT PRIMARY KEY, at_ms INTEGER NOT NULL) STRICT, WITHOUT ROWID;

  CREATE TABLE neighbor_events (
    id INTEGER PRIMARY KEY,
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    at_ms INTEGER NOT NULL,
    neighbor_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    state TEXT NOT NULL,
    cause TEXT
  ) STRICT;
  CREATE INDEX neighbor_events_by_router ON neighbor_events (router_id, at_ms);
  CREATE INDEX neighbor_events_by_neighbor ON neighbor_events (neighbor_id, router_id, at_ms);

  CREATE TABLE parameter_events (
    id INTEGER PRIMARY KEY,
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    at_ms INTEGER NOT NULL,
    parameter TEXT NOT NULL,
    if_index INTEGER,
    previous REAL NOT NULL,
    value REAL NOT NULL
  ) STRICT;
  CREATE INDEX parameter_events_by_router ON parameter_events (router_id, at_ms);
  CREATE INDEX parameter_events_by_time ON parameter_events (at_ms);

  CREATE TABLE restart_events (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    at_ms INTEGER NOT NULL,
    PRIMARY KEY (router_id, at_ms)
  ) STRICT, WITHOUT ROWID;

  -- Counts over a span of time. Time that no span covers is a gap, and a null is a counter that the agent lacks.
  CREATE TABLE samples (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    to_ms INTEGER NOT NULL,
    span_ms INTEGER NOT NULL,
    periodic_hellos INTEGER NOT NULL,
    triggered_hellos INTEGER NOT NULL,
    periodic_tcs INTEGER,
    triggered_tcs INTEGER,
    forwarded_tcs INTEGER,
    neighbor_changes INTEGER,
    route_recalculations INTEGER,
    mpr_recalculations INTEGER,
    hello_interval INTEGER,
    symmetric_neighbors INTEGER NOT NULL,
    asymmetric_neighbors INTEGER NOT NULL,
    PRIMARY KEY (router_id, to_ms)
  ) STRICT, WITHOUT ROWID;

  -- Every event with its time (batch.ts). A batch is rolled once, and only once, the digests count it.
  CREATE TABLE batches (
    id INTEGER PRIMARY KEY,
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    rolled INTEGER NOT NULL,
    from_ms INTEGER NOT NULL,
    to_ms INTEGER NOT NULL,
    packed BLOB NOT NULL
  ) STRICT;
  CREATE INDEX batches_by_router ON batches (router_id, rolled, to_ms, from_ms);

  -- When each of a router's timers last sent a message, as of the end of its last batch.
  CREATE TABLE last_messages (
    router_id INTEGER PRIMARY KEY REFERENCES routers ON DELETE CASCADE,
    json TEXT NOT NULL
  ) STRICT;

  -- Running totals up to to_ms, so that any range is the difference of two rows (totals.ts).
  CREATE TABLE totals (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    to_ms INTEGER NOT NULL,
    ${TOTAL_COLUMNS.map((column) => `${column} INTEGER NOT NULL`).join(', ')},
    PRIMARY KEY (router_id, to_ms)
  ) STRICT, WITHOUT ROWID;

  -- A bucket's histograms of intervals, and its counts by subject (digest.ts).
  CREATE TABLE digests (
    id INTEGER PRIMARY KEY,
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    step_ms INTEGER NOT NULL,
    from_ms INTEGER NOT NULL,
    packed BLOB NOT NULL,
    UNIQUE (router_id, step_ms, from_ms)
  ) STRICT;

  -- Running totals of the table outages, at the end of each UTC day on which a link was ever down.
  CREATE TABLE link_days (
    link_id INTEGER NOT NULL REFERENCES links ON DELETE CASCADE,
    to_ms INTEGER NOT NULL,
    outages INTEGER NOT NULL,
    down_ms INTEGER NOT NULL,
    PRIMARY KEY (link_id, to_ms)
  ) STRICT, WITHOUT ROWID;

  -- When the NMS was running, and could write.
  CREATE TABLE watches (id INTEGER PRIMARY KEY, from_ms INTEGER NOT NULL, to_ms INTEGER NOT NULL) STRICT;

  -- When a router was cut off or switched off, within a watch. One that goes on from the watch before has not begun.
  CREATE TABLE router_outages (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    from_ms INTEGER NOT NULL,
    to_ms INTEGER,
    begun INTEGER NOT NULL,
    PRIMARY KEY (router_id, from_ms)
  ) STRICT, WITHOUT ROWID;
`;
