export const MESH_SCHEMA = `
  -- History hangs on a router's id, so it outlives a change of name or address.
  CREATE TABLE routers (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    address TEXT NOT NULL UNIQUE,
    name TEXT,
    latitude REAL,
    longitude REAL,
    state TEXT NOT NULL DEFAULT 'unmanaged',
    problem TEXT,
    interfaces_json TEXT NOT NULL DEFAULT '[]',
    engine_id TEXT,
    started_ms INTEGER,
    last_poll_ms INTEGER,
    found_ms INTEGER NOT NULL
  ) STRICT;

  -- Every address that leads to a router, the one that names it included. A listed one goes when the router stops
  -- listing it as its own.
  CREATE TABLE router_addresses (
    address TEXT PRIMARY KEY,
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    listed INTEGER NOT NULL
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX router_addresses_by_router ON router_addresses (router_id);

  -- What a collector must remember from one poll to the next.
  CREATE TABLE cursors (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    collector TEXT NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (router_id, collector)
  ) STRICT;

  -- What a router itself says of each neighbor.
  CREATE TABLE adjacencies (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    neighbor_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    state TEXT NOT NULL,
    since_ms INTEGER NOT NULL,
    in_metric INTEGER,
    out_metric INTEGER,
    PRIMARY KEY (router_id, neighbor_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX adjacencies_by_neighbor ON adjacencies (neighbor_id);

  -- What a seed's Router Topology Set says of other routers' links.
  CREATE TABLE advertisements (
    from_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    to_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    seed_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    metric INTEGER,
    PRIMARY KEY (from_id, to_id, seed_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX advertisements_by_to ON advertisements (to_id);
  CREATE INDEX advertisements_by_seed ON advertisements (seed_id);

  -- What the NMS concludes from the two tables above. The score is as of scored_ms.
  CREATE TABLE links (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    a_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    b_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    state TEXT NOT NULL,
    since_ms INTEGER NOT NULL,
    a_to_b_metric INTEGER,
    b_to_a_metric INTEGER,
    score REAL NOT NULL DEFAULT 0,
    scored_ms INTEGER NOT NULL DEFAULT 0,
    UNIQUE (a_id, b_id),
    CHECK (a_id < b_id)
  ) STRICT;
  CREATE INDEX links_by_b ON links (b_id);

  -- One row per loss of a link, whichever ends saw it. It happened from earliest_ms to latest_ms, likeliest at lost_ms.
  CREATE TABLE outages (
    id INTEGER PRIMARY KEY,
    link_id INTEGER NOT NULL REFERENCES links ON DELETE CASCADE,
    lost_ms INTEGER NOT NULL,
    earliest_ms INTEGER NOT NULL,
    latest_ms INTEGER NOT NULL,
    over_by_ms INTEGER,
    seen_by_a INTEGER NOT NULL,
    seen_by_b INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX outages_by_link ON outages (link_id, lost_ms);
  CREATE INDEX outages_by_end ON outages (link_id, over_by_ms);
`;
