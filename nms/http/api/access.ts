import { type Static, Type } from 'typebox';
import { closed } from './common.ts';

/** POST /api/v1/session logs a browser in, and DELETE logs it out. */
export const Login = Type.Object({ token: Type.String({ maxLength: 1024 }) }, closed);
export type Login = Static<typeof Login>;
