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
    failure TEXT,
    networks_json TEXT NOT NULL DEFAULT '[]',
    interfaces_json TEXT NOT NULL DEFAULT '[]',
    engine_id TEXT,
    started_ms INTEGER,
    last_poll_ms INTEGER,
    notified_ms INTEGER,
    gone_ms INTEGER,
    found_ms INTEGER NOT NULL,
    -- What someone has typed in.
    by_hand INTEGER NOT NULL DEFAULT 0,
    given_name TEXT,
    given_latitude REAL,
    given_longitude REAL
  ) STRICT;
  CREATE INDEX routers_by_engine ON routers (engine_id);

  -- Apart from the routers, so that no query for them can let a secret slip.
  CREATE TABLE router_credentials (
    router_id INTEGER PRIMARY KEY REFERENCES routers ON DELETE CASCADE,
    json TEXT NOT NULL
  ) STRICT;

  -- Each change of a router's state. Before the first, it was unmanaged.
  CREATE TABLE router_states (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    at_ms INTEGER NOT NULL,
    state TEXT NOT NULL,
    PRIMARY KEY (router_id, at_ms)
  ) STRICT, WITHOUT ROWID;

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
    router_id INTEGER PRIMARY KEY REFERENCES routers ON DELETE CASCADE,
    json TEXT NOT NULL
  ) STRICT;

  -- What a router itself says of each neighbor.
  CREATE TABLE adjacencies (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    neighbor_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    state TEXT NOT NULL,
    since_ms INTEGER NOT NULL,
    in_metric INTEGER,
    out_metric INTEGER,
    in_quality REAL,
    is_mpr INTEGER NOT NULL,
    is_selector INTEGER NOT NULL,
    PRIMARY KEY (router_id, neighbor_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX adjacencies_by_neighbor ON adjacencies (neighbor_id);

  -- What a surveyor's Router Topology Set says of other routers' links.
  CREATE TABLE advertisements (
    from_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    to_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    surveyor_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    metric INTEGER,
    reverse_metric INTEGER,
    PRIMARY KEY (from_id, to_id, surveyor_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX advertisements_by_to ON advertisements (to_id);
  CREATE INDEX advertisements_by_surveyor ON advertisements (surveyor_id);

  -- What the NMS concludes from the two tables above. The score is as of scored_ms.
  CREATE TABLE links (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    a_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    b_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    state TEXT NOT NULL,
    since_ms INTEGER NOT NULL,
    a_to_b_metric INTEGER,
    b_to_a_metric INTEGER,
    a_to_b_quality REAL,
    b_to_a_quality REAL,
    a_is_mpr INTEGER NOT NULL DEFAULT 0,
    b_is_mpr INTEGER NOT NULL DEFAULT 0,
    found_ms INTEGER NOT NULL,
    score REAL NOT NULL DEFAULT 0,
    scored_ms INTEGER NOT NULL DEFAULT 0,
    UNIQUE (a_id, b_id),
    CHECK (a_id < b_id)
  ) STRICT;
  CREATE INDEX links_by_b ON links (b_id);

  -- Each change of a link's state that a poll has found. The outages add those between two polls.
  CREATE TABLE link_states (
    link_id INTEGER NOT NULL REFERENCES links ON DELETE CASCADE,
    at_ms INTEGER NOT NULL,
    state TEXT NOT NULL,
    PRIMARY KEY (link_id, at_ms)
  ) STRICT, WITHOUT ROWID;

  -- One row per loss of a link, whichever ends saw it. It happened from earliest_ms to latest_ms, likeliest at lost_ms.
  CREATE TABLE outages (
    id INTEGER PRIMARY KEY,
    link_id INTEGER NOT NULL REFERENCES links ON DELETE CASCADE,
    lost_ms INTEGER NOT NULL,
    earliest_ms INTEGER NOT NULL,
    latest_ms INTEGER NOT NULL,
    over_by_ms INTEGER,
    cause TEXT NOT NULL DEFAULT 'unknown',
    seen_by_a INTEGER NOT NULL,
    seen_by_b INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX outages_by_link ON outages (link_id, lost_ms);
  CREATE INDEX outages_by_end ON outages (link_id, over_by_ms);
`;
