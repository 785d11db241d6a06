import { Type } from 'typebox';
import { InputError } from '../../../core/errors.ts';
import { quote } from '../../../core/text.ts';
import { hashPassword } from '../../access/passwords.ts';
import type { AccountRecord } from '../../store/access/accounts.ts';
import { Account, AccountChange, AccountParams, NewAccount, NoContent } from '../api.ts';
import { HttpError } from '../errors.ts';
import { checkRoomFor } from '../room.ts';
import type { App, Services } from '../services.ts';
import { iso } from '../time.ts';

const PATH = '/api/v1/accounts';
const tags = ['access'];
const config = { role: 'admin' } as const;

/** The admin token always works, so no change here can lock everyone out. */
export function addAccountRoutes(app: App, { store: { accounts }, clock, logger }: Services): void {
  const find = (name: string): AccountRecord => {
    const account = accounts.byName(name);
    if (!account) throw new HttpError(404, `There is no account ${quote(name)}.`);
    return account;
  };
  const params = AccountParams;

  const list = { summary: 'List the accounts', tags, response: { 200: Type.Array(Account) } };
  app.get(PATH, { schema: list, config }, async () => accounts.all().map(present));

  const add = { summary: 'Add an account', tags, body: NewAccount, response: { 201: Account } };
  app.post(PATH, { schema: add, config }, async ({ body, actor }, reply) => {
    const name = body.name.trim();
    if (!/^[a-z0-9][\w.@+-]*$/i.test(name)) {
      throw new InputError('A name begins with a letter or a digit, and may also hold . _ @ + and -.');
    }
    const passwordHash = await hashPassword(body.password);
    if (accounts.byName(name)) throw new HttpError(409, `There is already an account ${quote(name)}.`);
    checkRoomFor('accounts', accounts.all());
    accounts.add({ name, role: body.role, passwordHash, createdMs: clock.wallTime() });
    logger.info({ by: actor.name, account: name, role: body.role }, 'an account was added');
    return reply.code(201).send(present(find(name)));
  });

  const edit = {
    summary: "Change an account's role or password",
    tags,
    params,
    body: AccountChange,
    response: { 200: Account },
  };
  app.patch(`${PATH}/:name`, { schema: edit, config }, async ({ params, body, actor }) => {
    const { id, name } = find(params.name);
    if (body.password !== undefined) accounts.setPassword(id, await hashPassword(body.password));
    if (body.role) accounts.setRole(id, body.role);
    logger.info({ by: actor.name, account: name, changed: Object.keys(body) }, 'an account was changed');
    return present(find(name));
  });

  const remove = { summary: 'Remove an account', tags, params, response: NoContent };
  app.delete(`${PATH}/:name`, { schema: remove, config }, async ({ params, actor }, reply) => {
    const { id, name } = find(params.name);
    accounts.remove(id);
    logger.info({ by: actor.name, account: name }, 'an account was removed');
    return reply.code(204).send(null);
  });
}

function present({ name, role, createdMs }: AccountRecord): Account {
  return { name, role, createdAt: iso(createdMs) };
}
