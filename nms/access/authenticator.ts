/** Who stands behind a token, a password or a session. It knows nothing of HTTP but the client's address. */
import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { Address } from '../../core/address.ts';
import { describeDuration } from '../../core/duration.ts';
import type { Context } from '../context.ts';
import type { Role } from '../http/api.ts';
import { HttpError } from '../http/errors.ts';
import type { AccountRecord } from '../store/access/accounts.ts';
import type { TokenRecord } from '../store/access/tokens.ts';
import { newToken } from '../token.ts';
import { isPassword, NO_PASSWORD } from './passwords.ts';
import { Throttle } from './throttle.ts';

export interface Actor {
  /** For the log of who did what. No account's name has a space, so none can pass for a token. */
  readonly name: string;
  readonly role: Role | 'guest';
  readonly accountId?: number;
  readonly tokenId?: number;
}

export const SESSION_MS = 30 * 86_400_000;

const ADMIN_TOKEN: Actor = { name: 'admin token', role: 'admin' };
const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
/** Hashing shares Node's four worker threads with the files that the dashboard loads. */
const MOST_CHECKS_AT_ONCE = 8;

export function digestOf(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

export class Authenticator {
  readonly #context: Context;
  readonly #tokenGuesses: Throttle;
  readonly #guessesByClient: Throttle;
  readonly #guessesByAccount: Throttle;
  /** A script that repeats one stale token is not guessing, and must not lock out the others at its address. */
  readonly #knownWrong = new Set<string>();
  #checking = 0;

  constructor(context: Context) {
    this.#context = context;
    this.#tokenGuesses = new Throttle(context.clock, 30, 10_000);
    this.#guessesByClient = new Throttle(context.clock, 10, MINUTE_MS);
    this.#guessesByAccount = new Throttle(context.clock, 30, MINUTE_MS / 2);
  }

  byToken(token: string, clientAddress: string): Actor | undefined {
    const { store, settings } = this.#context;
    const digest = digestOf(token);
    const record = store.tokens.find('digest', digest);
    // These are too long to guess. Only the admin token may be of someone's own making.
    if (record) return this.#used(record);
    if (this.#knownWrong.has(digest)) return undefined;
    const client = clientOf(clientAddress);
    refuseFor(this.#tokenGuesses.waitMs(client));
    if (timingSafeEqual(Buffer.from(digest), Buffer.from(digestOf(settings.token)))) return ADMIN_TOKEN;
    this.#tokenGuesses.spend(client);
    if (this.#knownWrong.size >= 1000) this.#knownWrong.clear();
    this.#knownWrong.add(digest);
    return undefined;
  }

  async byPassword(name: string, password: string, clientAddress: string): Promise<Actor | undefined> {
    const { accounts } = this.#context.store;
    const limits = [
      [this.#guessesByClient, clientOf(clientAddress)],
      [this.#guessesByAccount, name.toLowerCase()],
    ] as const;
    refuseFor(Math.max(...limits.map(([throttle, key]) => throttle.waitMs(key))));
    if (this.#checking >= MOST_CHECKS_AT_ONCE) refuseFor(1000);
    // Spent first, or guesses that come together would all be let through.
    for (const [throttle, key] of limits) throttle.spend(key);
    const hash = accounts.byName(name)?.passwordHash ?? NO_PASSWORD;
    this.#checking++;
    const matches = await isPassword(password, hash).finally(() => this.#checking--);
    const account = accounts.byName(name);
    if (!matches || account?.passwordHash !== hash) {
      this.#context.logger.warn({ client: clientAddress }, 'a login failed');
      return undefined;
    }
    for (const [throttle, key] of limits) throttle.refund(key);
    return actorOf(account);
  }

  /** Returns the secret that `bySession` takes. */
  openSession({ accountId, tokenId }: Actor): string {
    const { store, clock } = this.#context;
    const secret = newToken();
    const digest = (accountId ?? tokenId) === undefined ? this.#adminDigest(secret) : digestOf(secret);
    const session = {
      accountId: accountId ?? null,
      tokenId: tokenId ?? null,
      expiresMs: clock.wallTime() + SESSION_MS,
    };
    store.sessions.add(digest, session, clock.wallTime());
    return secret;
  }

  /** The role is looked up each time, so a change of it holds at once. */
  bySession(secret: string): Actor | undefined {
    const { store, clock } = this.#context;
    const ofAdminToken = store.sessions.find(this.#adminDigest(secret));
    const session = ofAdminToken ?? store.sessions.find(digestOf(secret));
    if (!session || session.expiresMs <= clock.wallTime()) return undefined;
    if (ofAdminToken) return ADMIN_TOKEN;
    const account = session.accountId === null ? undefined : store.accounts.byId(session.accountId);
    const token = session.tokenId === null ? undefined : store.tokens.find('id', session.tokenId);
    return account ? actorOf(account) : token && this.#used(token);
  }

  closeSession(secret: string): void {
    for (const digest of [this.#adminDigest(secret), digestOf(secret)]) this.#context.store.sessions.remove(digest);
  }

  /** Keyed with the admin token, so that its sessions end when it is replaced. */
  #adminDigest(secret: string): string {
    return createHmac('sha256', this.#context.settings.token).update(secret).digest('hex');
  }

  #used({ id, name, role, usedMs }: TokenRecord): Actor {
    const { store, clock, logger } = this.#context;
    try {
      if (usedMs === null || clock.wallTime() - usedMs >= HOUR_MS) store.tokens.setUsed(id, clock.wallTime());
    } catch (error) {
      logger.debug({ err: error }, 'cannot note the use of a token');
    }
    return { name: `token ${name}`, role, tokenId: id };
  }
}

function actorOf({ id, name, role }: AccountRecord): Actor {
  return { name, role, accountId: id };
}

/** One IPv6 host can take any address in its /64. */
function clientOf(text: string): string {
  const address = Address.tryParse(text.replace(/^::ffff:(?=.*\.)|%.*/gi, ''));
  return address?.family === 'ipv6' ? `${Address.of(address.octets, 64).network}` : `${address}`;
}

function refuseFor(waitMs: number): void {
  if (waitMs <= 0) return;
  const headers = { 'retry-after': `${Math.ceil(waitMs / 1000)}` };
  throw new HttpError(429, `Too many attempts. Try again in ${describeDuration(waitMs)}.`, headers);
}
