import { Address } from '../../core/address.ts';
import * as field from '../../core/config-fields.ts';
import type { Endpoint } from '../../core/datagram.ts';
import { fitsInHeader, SHORTEST_TOKEN } from '../token.ts';

export interface HttpSettings {
  /** Whether the map may be seen without logging in. */
  readonly publicMap?: boolean;
  /** The reverse proxies whose X-Forwarded-For and X-Forwarded-Proto are believed. */
  readonly trustedProxies?: readonly Address[];
  /** The paths of two PEM files. */
  readonly tls?: { readonly cert: string; readonly key: string };
}

const DEFAULT_LISTEN: Endpoint = { address: Address.parse('127.0.0.1'), port: 8080 };

const token = field.refine(field.text({ minLength: SHORTEST_TOKEN }), (value, node) =>
  fitsInHeader(value) ? value : node.fail('must fit in an HTTP header; use ASCII letters, digits and signs, no spaces'),
);

/** The `http` group of the NMS's file. */
export const HTTP_FIELD = field.group({
  listen: field.optional(field.endpoint(DEFAULT_LISTEN.port), DEFAULT_LISTEN),
  token: field.optional(token),
  publicMap: field.optional(field.flag),
  trustedProxies: field.list(field.prefix, { mayBeEmpty: true }),
  tls: field.optional(field.group({ cert: field.path, key: field.path })),
});
