import { Address } from '../../core/address.ts';
import * as field from '../../core/config-fields.ts';
import type { Endpoint } from '../../core/datagram.ts';
import { fitsInHeader, SHORTEST_TOKEN } from '../token.ts';

export interface HttpSettings {
  /** Where people reach the dashboard, without a slash at the end: for links in messages. */
  readonly publicUrl?: string;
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

const origin = field.scalar('a URL without a path, such as https://mesh.example.org', (typed) => {
  const url = URL.canParse(typed) ? new URL(typed) : undefined;
  return url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` ? url.origin : undefined;
});

/** The `http` group of the NMS's file. */
export const HTTP_FIELD = field.group({
  listen: field.optional(field.endpoint(DEFAULT_LISTEN.port), DEFAULT_LISTEN),
  token: field.optional(token),
  publicUrl: field.optional(origin),
  publicMap: field.optional(field.flag),
  trustedProxies: field.list(field.prefix, { mayBeEmpty: true }),
  tls: field.optional(field.group({ cert: field.path, key: field.path })),
});
