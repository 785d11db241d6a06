export const HISTORY_SCHEMA = `
  CREATE TABLE neighbor_events (
    id INTEGER PRIMARY KEY,
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    at_ms INTEGER NOT NULL,
    neighbor_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    state TEXT NOT NULL
  ) STRICT;
  CREATE INDEX neighbor_events_by_router ON neighbor_events (router_id, at_ms);
  CREATE INDEX neighbor_events_by_neighbor ON neighbor_events (neighbor_id);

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
`;
