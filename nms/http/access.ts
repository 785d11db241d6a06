/** Who may use the API: a script with the token, or a browser with the cookie that the token buys. */
import { createHmac, timingSafeEqual } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Type } from 'typebox';
import type { Context } from '../context.ts';
import { Login } from './api.ts';
import { HttpError } from './errors.ts';
import type { App } from './services.ts';

const SESSION_MS = 30 * 86_400_000;
const SAFE_METHODS = new Set(['GET', 'HEAD']);

export function loginPath(token: string): string {
  return `/login?token=${encodeURIComponent(token)}`;
}

export class Access {
  readonly #context: Context;
  /** Browsers share cookies between the ports of a host, so each NMS needs a name of its own. */
  readonly #cookieName: string;

  constructor(context: Context) {
    this.#context = context;
    this.#cookieName = `meshwarden-${this.#sign('cookie name').slice(0, 4)}`;
  }

  /** An onRequest hook. */
  readonly require = async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
    // A reverse proxy may add an Authorization header of another scheme.
    const bearer = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (bearer === undefined ? this.#hasSession(request) : this.#isToken(bearer)) {
      if (bearer === undefined) refuseCrossSiteWrite(request);
      return;
    }
    reply.header('www-authenticate', 'Bearer');
    throw new HttpError(401, bearer ? 'The token is wrong.' : 'Log in, or send "Authorization: Bearer TOKEN".');
  };

  addRoutes(app: App): void {
    const querystring = Type.Object({ token: Type.Optional(Type.String()) });
    app.get('/login', { schema: { querystring } }, (request, reply) => {
      const accepted = this.#logIn(request.query.token ?? '', request, reply);
      reply.redirect(accepted ? '/' : '/?login=failed', 303);
    });
    app.post('/api/v1/session', { schema: { body: Login } }, (request, reply) => {
      if (!this.#logIn(request.body.token.trim(), request, reply)) throw new HttpError(401, 'The token is wrong.');
      reply.code(204).send();
    });
    app.delete('/api/v1/session', (_request, reply) => {
      reply.clearCookie(this.#cookieName, { path: '/' }).code(204).send();
    });
  }

  /** The cookie is an expiry time signed with the token: it survives a restart, and dies with the token. */
  #logIn(token: string, request: FastifyRequest, reply: FastifyReply): boolean {
    if (!this.#isToken(token)) return false;
    const expiresMs = this.#context.clock.wallTime() + SESSION_MS;
    reply.setCookie(this.#cookieName, this.#session(expiresMs), {
      path: '/',
      httpOnly: true,
      sameSite: 'strict',
      secure: request.protocol === 'https' || request.headers['x-forwarded-proto'] === 'https',
      maxAge: SESSION_MS / 1000,
    });
    return true;
  }

  #hasSession(request: FastifyRequest): boolean {
    const cookie = request.cookies[this.#cookieName] ?? '';
    const expiresMs = Number.parseInt(cookie, 10);
    return expiresMs > this.#context.clock.wallTime() && this.#matches(cookie, this.#session(expiresMs));
  }

  #session(expiresMs: number): string {
    return `${expiresMs}.${this.#sign(`session ${expiresMs}`)}`;
  }

  #isToken(text: string): boolean {
    return this.#matches(text, this.#context.settings.token);
  }

  /** Digests have one length, so the time taken tells nothing of the secret, not even how long it is. */
  #matches(given: string, secret: string): boolean {
    return timingSafeEqual(Buffer.from(this.#sign(given)), Buffer.from(this.#sign(secret)));
  }

  #sign(text: string): string {
    return createHmac('sha256', this.#context.settings.token).update(text).digest('hex');
  }
}

/** SameSite alone would let in a page on another port or a sibling domain. */
function refuseCrossSiteWrite({ method, headers }: FastifyRequest): void {
  if (SAFE_METHODS.has(method)) return;
  const { 'sec-fetch-site': site, origin = '', host } = headers;
  // Over plain HTTP, browsers send Sec-Fetch-Site only to localhost.
  if (site ? site === 'same-origin' : URL.canParse(origin) && new URL(origin).host === host) return;
  throw new HttpError(403, "A change must come from the dashboard's own pages, or carry the token.");
}
