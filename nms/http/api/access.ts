import { type Static, Type } from 'typebox';
import { closed, Nullable, Time } from './common.ts';

/** A viewer reads. An operator also tunes routers and handles alerts. An admin also manages access and channels. */
export const Role = Type.Enum(['viewer', 'operator', 'admin']);
export type Role = Static<typeof Role>;

const Secret = Type.String({ maxLength: 1024 });
const NewPassword = Type.String({ minLength: 10, maxLength: 1024 });
const Name = Type.String({ minLength: 1, maxLength: 64 });

/** POST /api/v1/session logs a browser in, with a token or with a name and a password. DELETE logs it out. */
export const Login = Type.Object(
  { token: Type.Optional(Secret), name: Type.Optional(Name), password: Type.Optional(Secret) },
  closed,
);
export type Login = Static<typeof Login>;

/** GET /api/v1/session. A `guest` has not logged in and may see the public map; without one, the reply is 401. */
export const Session = Type.Object({
  name: Type.String(),
  role: Type.Enum(['guest', ...Role.enum]),
  /** Whether it is an account's, which has a password to change. */
  hasPassword: Type.Boolean(),
});
export type Session = Static<typeof Session>;

/** PUT /api/v1/session/password. It ends the account's other sessions. */
export const PasswordChange = Type.Object({ current: Secret, password: NewPassword }, closed);
export type PasswordChange = Static<typeof PasswordChange>;

/** GET /api/v1/accounts gives an array of these. */
export const Account = Type.Object({ name: Type.String(), role: Role, createdAt: Time });
export type Account = Static<typeof Account>;

export const AccountParams = Type.Object({ name: Name });

/** POST /api/v1/accounts */
export const NewAccount = Type.Object({ name: Name, role: Role, password: NewPassword }, closed);
export type NewAccount = Static<typeof NewAccount>;

/** PATCH /api/v1/accounts/{name} */
export const AccountChange = Type.Object({ role: Type.Optional(Role), password: Type.Optional(NewPassword) }, closed);
export type AccountChange = Static<typeof AccountChange>;

/** GET /api/v1/tokens gives an array of these. */
export const ApiToken = Type.Object({
  id: Type.Integer(),
  name: Type.String(),
  role: Role,
  createdAt: Time,
  /** To the hour. */
  lastUsedAt: Nullable(Time),
});
export type ApiToken = Static<typeof ApiToken>;

export const TokenParams = Type.Object({ id: Type.Integer() });

/** POST /api/v1/tokens */
export const NewToken = Type.Object({ name: Name, role: Role }, closed);
export type NewToken = Static<typeof NewToken>;

/** The reply to that, and the only time that the token itself is shown. */
export const IssuedToken = Type.Object({ ...ApiToken.properties, token: Type.String() });
export type IssuedToken = Static<typeof IssuedToken>;
