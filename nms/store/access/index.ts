import type { Database } from '../database.ts';
import { AccountRepository } from './accounts.ts';
import { SessionRepository } from './sessions.ts';
import { TokenRepository } from './tokens.ts';

export interface AccessStore {
  readonly accounts: AccountRepository;
  readonly tokens: TokenRepository;
  readonly sessions: SessionRepository;
}

export function accessStore(db: Database): AccessStore {
  return { accounts: new AccountRepository(db), tokens: new TokenRepository(db), sessions: new SessionRepository(db) };
}
