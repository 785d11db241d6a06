export const ACCESS_SCHEMA = `
  CREATE TABLE accounts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    role TEXT NOT NULL,
    password_hash TEXT NOT NULL,
    created_ms INTEGER NOT NULL
  ) STRICT;

  -- Tokens and cookies are kept as digests only, so a copy of the database lets nobody in.
  CREATE TABLE api_tokens (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    role TEXT NOT NULL,
    digest TEXT NOT NULL UNIQUE,
    created_ms INTEGER NOT NULL,
    used_ms INTEGER
  ) STRICT;

  -- With neither an account nor a token, it is a session of the admin token.
  CREATE TABLE sessions (
    digest TEXT PRIMARY KEY,
    account_id INTEGER REFERENCES accounts ON DELETE CASCADE,
    token_id INTEGER REFERENCES api_tokens ON DELETE CASCADE,
    expires_ms INTEGER NOT NULL
  ) STRICT, WITHOUT ROWID;
`;
