export const ALERTS_SCHEMA = `
  -- The subject is a link, a router or 0, by the kind. The told_ columns are what the channels last heard of it.
  CREATE TABLE alerts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    subject_id INTEGER NOT NULL,
    since_ms INTEGER NOT NULL,
    opened_ms INTEGER NOT NULL,
    cleared_ms INTEGER,
    occurrences INTEGER NOT NULL,
    latest_ms INTEGER NOT NULL,
    summary TEXT NOT NULL,
    evidence_json TEXT NOT NULL,
    merged_into INTEGER,
    acknowledged_by TEXT,
    acknowledged_ms INTEGER,
    acknowledged_note TEXT,
    told_kind TEXT,
    told_ms INTEGER,
    told_routers INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX open_alerts ON alerts (kind, subject_id) WHERE cleared_ms IS NULL;
  CREATE INDEX cleared_alerts ON alerts (cleared_ms) WHERE cleared_ms IS NOT NULL;
  CREATE INDEX told_alerts ON alerts (cleared_ms) WHERE told_kind IS NOT NULL;

  -- A router that has recovered stays, so that the cleared alert can name all that it was about.
  CREATE TABLE alert_routers (
    alert_id INTEGER NOT NULL REFERENCES alerts ON DELETE CASCADE,
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    recovered INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (alert_id, router_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX alert_routers_by_router ON alert_routers (router_id);

  -- The router started count times after earliest_ms, the last time at started_ms.
  CREATE TABLE recent_restarts (
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    earliest_ms INTEGER NOT NULL,
    started_ms INTEGER NOT NULL,
    count INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX recent_restarts_by_router ON recent_restarts (router_id, started_ms);

  -- Here and below, routers_json lists router ids, and is null for all routers.
  CREATE TABLE silences (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT,
    routers_json TEXT NOT NULL,
    until_ms INTEGER NOT NULL,
    author TEXT NOT NULL,
    note TEXT NOT NULL
  ) STRICT;

  -- A window that was deleted or edited stays a while with ended_ms, for the losses that are reported late.
  CREATE TABLE maintenance_windows (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    routers_json TEXT NOT NULL,
    covers_behind INTEGER NOT NULL,
    schedule_json TEXT NOT NULL,
    author TEXT NOT NULL,
    ended_ms INTEGER
  ) STRICT;

  CREATE TABLE channels (name TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;

  -- at_ms is the next attempt while it is waiting, and afterwards when it ended.
  CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    channel TEXT NOT NULL,
    alert_id INTEGER NOT NULL,
    event TEXT NOT NULL,
    json TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'waiting',
    attempts INTEGER NOT NULL DEFAULT 0,
    queued_ms INTEGER NOT NULL,
    at_ms INTEGER NOT NULL,
    problem TEXT
  ) STRICT;
  CREATE INDEX outbox_by_channel ON outbox (channel, state, id);
`;
