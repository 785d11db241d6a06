import { type Static, Type } from 'typebox';
import { closed, Nullable, RouterAddress } from './common.ts';
import { Location } from './mesh.ts';

const Name = Type.String({ minLength: 1, maxLength: 255 });
const Passphrase = Type.String({ minLength: 8, maxLength: 1024 });

/** PUT /api/v1/routers/{address}/credentials. DELETE there goes back to those of the NMS's file. */
export const RouterCredentials = Type.Object(
  {
    user: Type.String({ minLength: 1, maxLength: 32 }),
    authPassphrase: Passphrase,
    privPassphrase: Passphrase,
    /** `sha256` unless given. */
    authProtocol: Type.Optional(Type.Enum(['sha1', 'sha224', 'sha256', 'sha384', 'sha512'])),
    /** `aes128` unless given. */
    privProtocol: Type.Optional(Type.Enum(['aes128', 'aes256'])),
  },
  closed,
);
export type RouterCredentials = Static<typeof RouterCredentials>;

/** POST /api/v1/routers gives a RouterDetail: with 201, or with 200 if the router was known and has been updated. */
export const NewRouter = Type.Object(
  {
    address: RouterAddress,
    name: Type.Optional(Name),
    location: Type.Optional(Location),
    credentials: Type.Optional(RouterCredentials),
  },
  closed,
);
export type NewRouter = Static<typeof NewRouter>;

/** PATCH /api/v1/routers/{address}. Null goes back to what the router says; what is left out stays. */
export const RouterOverrides = Type.Object(
  { name: Type.Optional(Nullable(Name)), location: Type.Optional(Nullable(Location)) },
  closed,
);
export type RouterOverrides = Static<typeof RouterOverrides>;

/** POST /api/v1/routers/{address}/replacement: the device at this address carries on the router's history. */
export const Replacement = Type.Object({ address: RouterAddress }, closed);

/** POST /api/v1/routers/import takes the file's own bytes, as `text/csv`. One bad row, and nothing is imported. */
export const ImportQuery = Type.Object({
  /** For a file that is neither UTF-8 nor UTF-16, such as `windows-1252`. */
  encoding: Type.Optional(Type.String({ maxLength: 40 })),
  /** Only tell what would happen. */
  dryRun: Type.Optional(Type.Boolean()),
});

export const ImportResult = Type.Object({
  routers: Type.Array(
    Type.Object({
      address: RouterAddress,
      name: Nullable(Type.String()),
      location: Nullable(Location),
      ownCredentials: Type.Boolean(),
      outcome: Type.Enum(['added', 'updated']),
    }),
  ),
  /** The headings that mean nothing to the NMS. */
  ignoredColumns: Type.Array(Type.String()),
});
export type ImportResult = Static<typeof ImportResult>;
