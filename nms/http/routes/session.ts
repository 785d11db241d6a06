import { Type } from 'typebox';
import { InputError } from '../../../core/errors.ts';
import { hashPassword } from '../../access/passwords.ts';
import type { Access } from '../access.ts';
import { Login, NoContent, PasswordChange, Session } from '../api.ts';
import { HttpError } from '../errors.ts';
import type { App, Services } from '../services.ts';

const PATH = '/api/v1/session';
const tags = ['access'];

/** They need no login. Another site cannot post to them, because a browser sends JSON abroad only when allowed to. */
export function addLoginRoutes(app: App, access: Access): void {
  const { authenticator } = access;
  const querystring = Type.Object({ token: Type.Optional(Type.String()) });
  app.get('/login', { schema: { summary: 'Log a browser in by link', tags, querystring } }, (request, reply) => {
    const actor = authenticator.byToken(request.query.token ?? '', request.ip);
    if (actor) access.logIn(actor, request, reply);
    reply.redirect(actor ? '/' : '/?login=failed', 303);
  });

  app.post(PATH, { schema: { summary: 'Log in', tags, body: Login, response: NoContent } }, async (request, reply) => {
    const { token, name, password } = request.body;
    if (token === undefined && (name === undefined || password === undefined)) {
      throw new InputError('Send a token, or a name and a password.');
    }
    const actor =
      token === undefined
        ? await authenticator.byPassword(name?.trim() ?? '', password ?? '', request.ip)
        : authenticator.byToken(token.trim(), request.ip);
    if (!actor)
      throw new HttpError(401, token === undefined ? 'The name or the password is wrong.' : 'The token is wrong.');
    access.logIn(actor, request, reply);
    return reply.code(204).send(null);
  });

  app.delete(PATH, { schema: { summary: 'Log out', tags, response: NoContent } }, async (request, reply) => {
    access.logOut(request, reply);
    return reply.code(204).send(null);
  });
}

export function addSessionRoutes(app: App, { store }: Services, access: Access): void {
  app.get(PATH, { schema: { summary: 'Who is logged in', tags, response: { 200: Session } } }, async ({ actor }) => ({
    name: actor.name,
    role: actor.role,
    hasPassword: actor.accountId !== undefined,
  }));

  const schema = { summary: "Change one's own password", tags, body: PasswordChange, response: NoContent };
  app.put(`${PATH}/password`, { schema, config: { role: 'viewer' } }, async (request, reply) => {
    const { actor, body, ip } = request;
    if (actor.accountId === undefined) throw new HttpError(409, 'A token has no password.');
    if (!(await access.authenticator.byPassword(actor.name, body.current, ip))) {
      throw new HttpError(403, 'The current password is wrong.');
    }
    store.accounts.setPassword(actor.accountId, await hashPassword(body.password));
    access.logIn(actor, request, reply);
    return reply.code(204).send(null);
  });
}
