export const CHANGES_SCHEMA = `
  CREATE TABLE changes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    at_ms INTEGER NOT NULL,
    intent_json TEXT NOT NULL,
    reverts_id INTEGER REFERENCES changes ON DELETE SET NULL,
    state TEXT NOT NULL DEFAULT 'running',
    cancelled_by TEXT,
    finished_ms INTEGER
  ) STRICT;
  CREATE INDEX changes_by_reverted ON changes (reverts_id);

  -- The log outlives a router: its address and name then stand in for its id.
  CREATE TABLE change_results (
    change_id INTEGER NOT NULL REFERENCES changes ON DELETE CASCADE,
    router_id INTEGER REFERENCES routers ON DELETE CASCADE,
    last_address TEXT,
    last_name TEXT,
    stage INTEGER NOT NULL,
    orders_json TEXT NOT NULL,
    state TEXT NOT NULL,
    message TEXT NOT NULL,
    tried_ms INTEGER,
    sent_ms INTEGER,
    differences_json TEXT NOT NULL DEFAULT '[]',
    previous_json TEXT NOT NULL DEFAULT '[]',
    UNIQUE (change_id, router_id)
  ) STRICT;
  CREATE INDEX change_results_by_router ON change_results (router_id, state);

  -- Written before the SET that begins it, so that an NMS that is killed finds it again.
  CREATE TABLE trials (
    router_id INTEGER PRIMARY KEY REFERENCES routers ON DELETE CASCADE,
    json TEXT NOT NULL
  ) STRICT;

  -- For advice: the quality of what a router receives from a neighbor, averaged over the latest readings.
  CREATE TABLE mean_qualities (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    neighbor_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    mean REAL NOT NULL,
    readings INTEGER NOT NULL,
    PRIMARY KEY (router_id, neighbor_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX mean_qualities_by_neighbor ON mean_qualities (neighbor_id);
`;
