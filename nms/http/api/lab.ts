import { type Static, Type } from 'typebox';
import { closed, RouterAddress } from './common.ts';

/** PUT /api/v1/lab/links, which answers with the same body. */
export const LabLink = Type.Object({ a: RouterAddress, b: RouterAddress, state: Type.Enum(['up', 'down']) }, closed);
export type LabLink = Static<typeof LabLink>;
