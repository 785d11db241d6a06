export const ALERTS_SCHEMA = `
  -- The subject is a link or a router, by the kind.
  CREATE TABLE alerts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    subject_id INTEGER NOT NULL,
    since_ms INTEGER NOT NULL,
    opened_ms INTEGER NOT NULL,
    cleared_ms INTEGER,
    occurrences INTEGER NOT NULL,
    latest_ms INTEGER NOT NULL,
    cause TEXT
  ) STRICT;
  CREATE UNIQUE INDEX one_open_alert ON alerts (kind, subject_id) WHERE cleared_ms IS NULL;

  CREATE TABLE alert_routers (
    alert_id INTEGER NOT NULL REFERENCES alerts ON DELETE CASCADE,
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    PRIMARY KEY (alert_id, router_id)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX alert_routers_by_router ON alert_routers (router_id);
`;
