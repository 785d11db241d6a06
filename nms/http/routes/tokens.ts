import { Type } from 'typebox';
import { InputError } from '../../../core/errors.ts';
import { printable, quote } from '../../../core/text.ts';
import { digestOf } from '../../access/authenticator.ts';
import type { TokenRecord } from '../../store/access/tokens.ts';
import { newToken } from '../../token.ts';
import { ApiToken, IssuedToken, NewToken, NoContent, TokenParams } from '../api.ts';
import { HttpError } from '../errors.ts';
import { checkRoomFor } from '../room.ts';
import type { App, Services } from '../services.ts';
import { iso } from '../time.ts';

const PATH = '/api/v1/tokens';
const tags = ['access'];
const config = { role: 'admin' } as const;

export function addTokenRoutes(app: App, { store: { tokens }, clock, logger }: Services): void {
  const list = { summary: 'List the API tokens', tags, response: { 200: Type.Array(ApiToken) } };
  app.get(PATH, { schema: list, config }, async () => tokens.all().map(present));

  const add = { summary: 'Issue an API token', tags, body: NewToken, response: { 201: IssuedToken } };
  app.post(PATH, { schema: add, config }, async ({ body: { role, ...body }, actor }, reply) => {
    const name = printable(body.name);
    if (name === '') throw new InputError('A token needs a name, which says what uses it.');
    if (tokens.find('name', name)) throw new HttpError(409, `There is already a token ${quote(name)}.`);
    checkRoomFor('tokens', tokens.all());
    const token = newToken();
    const createdMs = clock.wallTime();
    const id = tokens.add(name, role, digestOf(token), createdMs);
    logger.info({ by: actor.name, name, role }, 'a token was issued');
    return reply.code(201).send({ ...present({ id, name, role, createdMs, usedMs: null }), token });
  });

  const remove = { summary: 'Revoke an API token', tags, params: TokenParams, response: NoContent };
  app.delete(`${PATH}/:id`, { schema: remove, config }, async ({ params: { id }, actor }, reply) => {
    if (!tokens.remove(id)) throw new HttpError(404, `There is no token ${id}.`);
    logger.info({ by: actor.name, id }, 'a token was revoked');
    return reply.code(204).send(null);
  });
}

function present({ id, name, role, createdMs, usedMs }: TokenRecord): ApiToken {
  return { id, name, role, createdAt: iso(createdMs), lastUsedAt: usedMs === null ? null : iso(usedMs) };
}
