export const CHANGES_SCHEMA = `
  CREATE TABLE changes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    at_ms INTEGER NOT NULL,
    set_json TEXT NOT NULL
  ) STRICT;

  CREATE TABLE change_results (
    change_id INTEGER NOT NULL REFERENCES changes ON DELETE CASCADE,
    router_id INTEGER NOT NULL REFERENCES routers ON DELETE CASCADE,
    outcome TEXT NOT NULL,
    message TEXT NOT NULL,
    previous_json TEXT NOT NULL,
    UNIQUE (change_id, router_id)
  ) STRICT;
  CREATE INDEX change_results_by_router ON change_results (router_id);
`;
