/** Who may use a route: a script with a token, or a browser with the cookie that logging in gave it. */
import { createHash } from 'node:crypto';
import type { FastifyContextConfig, FastifyReply, FastifyRequest } from 'fastify';
import { type Actor, Authenticator, SESSION_MS } from '../access/authenticator.ts';
import type { Context } from '../context.ts';
import type { Role } from './api.ts';
import { HttpError } from './errors.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The least role that the route needs. Unless it is given, reading needs a viewer and writing an operator. */
    role?: Role;
  }
  interface FastifyRequest {
    actor: Actor;
  }
}

const ROLES: readonly Actor['role'][] = ['guest', 'viewer', 'operator', 'admin'];
const GUEST: Actor = { name: 'guest', role: 'guest' };
const SAFE_METHODS = new Set(['GET', 'HEAD']);
const PUBLIC_MAP_ROUTES = new Set(['/api/v1/session', '/api/v1/status', '/api/v1/live', '/api/v1/topology']);

export function loginPath(token: string): string {
  return `/login?token=${encodeURIComponent(token)}`;
}

export function roleFor(method: string, config: FastifyContextConfig | undefined): Role {
  return config?.role ?? (SAFE_METHODS.has(method) ? 'viewer' : 'operator');
}

export class Access {
  readonly authenticator: Authenticator;
  readonly #hasPublicMap: boolean;
  /** Browsers share cookies between the ports of a host, so each NMS needs a name of its own. */
  readonly #cookieName: string;

  constructor(context: Context) {
    const { dataDir, http } = context.settings;
    this.authenticator = new Authenticator(context);
    this.#hasPublicMap = http?.publicMap ?? false;
    this.#cookieName = `meshwarden-${createHash('sha256').update(dataDir).digest('hex').slice(0, 4)}`;
  }

  /** An onRequest hook. */
  readonly require = async (request: FastifyRequest): Promise<void> => {
    request.actor = this.#identify(request);
    const needed = roleFor(request.method, request.routeOptions.config);
    if (request.actor === GUEST || ROLES.indexOf(request.actor.role) >= ROLES.indexOf(needed)) return;
    throw new HttpError(403, `This needs the role ${needed}, and yours is ${request.actor.role}.`);
  };

  logIn(actor: Actor, request: FastifyRequest, reply: FastifyReply): void {
    this.#closeSession(request);
    reply.setCookie(this.#cookieName, this.authenticator.openSession(actor), {
      path: '/',
      httpOnly: true,
      sameSite: 'strict',
      // From a proxy that is not trusted too: the flag can only keep the cookie back.
      secure: request.protocol === 'https' || request.headers['x-forwarded-proto'] === 'https',
      maxAge: SESSION_MS / 1000,
    });
  }

  logOut(request: FastifyRequest, reply: FastifyReply): void {
    this.#closeSession(request);
    reply.clearCookie(this.#cookieName, { path: '/' });
  }

  #closeSession(request: FastifyRequest): void {
    const secret = request.cookies[this.#cookieName];
    if (secret) this.authenticator.closeSession(secret);
  }

  #identify(request: FastifyRequest): Actor {
    const challenge = { 'www-authenticate': 'Bearer' };
    // A reverse proxy may add an Authorization header of another scheme.
    const bearer = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (bearer !== undefined) {
      const actor = this.authenticator.byToken(bearer, request.ip);
      if (actor) return actor;
      throw new HttpError(401, 'The token is wrong.', challenge);
    }
    const secret = request.cookies[this.#cookieName];
    const actor = secret && this.authenticator.bySession(secret);
    const isSafe = SAFE_METHODS.has(request.method);
    if (actor && !isSafe) refuseCrossSite(request);
    if (actor) return actor;
    if (this.#hasPublicMap && isSafe && PUBLIC_MAP_ROUTES.has(request.routeOptions.url ?? '')) return GUEST;
    throw new HttpError(401, 'Log in, or send "Authorization: Bearer TOKEN".', challenge);
  }
}

/** SameSite alone would let in a page on another port or a sibling domain. */
function refuseCrossSite({ headers, host }: FastifyRequest): void {
  const { 'sec-fetch-site': site, origin = '' } = headers;
  // Over plain HTTP, browsers send Sec-Fetch-Site only to localhost.
  if (site ? site === 'same-origin' : URL.canParse(origin) && new URL(origin).host === host) return;
  throw new HttpError(403, "A change must come from the dashboard's own pages, or carry a token.");
}
