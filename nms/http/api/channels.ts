import { type Static, Type } from 'typebox';
import { AlertKind, Severity } from './alert.ts';
import { closed, Nullable, Time } from './common.ts';

export const ChannelType = Type.Enum(['webhook', 'slack', 'mattermost', 'ntfy', 'email']);
export type ChannelType = Static<typeof ChannelType>;

/** `starttls` refuses a server that does not offer it. */
export const SmtpSecurity = Type.Enum(['starttls', 'tls', 'none']);

export const ChannelParams = Type.Object({ name: Type.String({ maxLength: 100 }) });

const Text = Type.String({ maxLength: 2000 });

const openFields = {
  type: ChannelType,
  /** The default is true. */
  enabled: Type.Optional(Type.Boolean()),
  /** The least severity that is sent. The default is `warning`. */
  severity: Type.Optional(Severity),
  /** If given, exactly these are sent, whatever their severity. */
  kinds: Type.Optional(Type.Array(AlertKind, { minItems: 1 })),
  /** For `email`, which needs `host`, `from` and `to`. The port is 587, 465 or 25, by `security`. */
  host: Type.Optional(Text),
  port: Type.Optional(Type.Integer({ minimum: 1, maximum: 65_535 })),
  security: Type.Optional(SmtpSecurity),
  user: Type.Optional(Text),
  from: Type.Optional(Text),
  to: Type.Optional(Type.Array(Text, { minItems: 1, maxItems: 50 })),
};

/**
 * PUT /api/v1/channels/{name} makes or replaces a channel (admin). A name has letters, digits, spaces, `.`, `_`, `-`.
 * The three secrets are never given back. One that is left out stays as it was, unless the server changes; an empty one
 * is removed.
 */
export const ChannelRequest = Type.Object(
  {
    ...openFields,
    /** For all but `email`. For ntfy it ends in the topic. */
    url: Type.Optional(Text),
    /** Sent as `Authorization: Bearer`. */
    token: Type.Optional(Text),
    /** For `email`, with `user`. */
    password: Type.Optional(Text),
  },
  closed,
);
export type ChannelRequest = Static<typeof ChannelRequest>;

/** GET /api/v1/channels gives an array of these (admin). */
export const Channel = Type.Object({
  name: Type.String(),
  /** One from the NMS's file can be tested here, but not changed or deleted. */
  source: Type.Enum(['file', 'api']),
  ...openFields,
  /** The server, without anything secret: `https://hooks.slack.com`. */
  server: Type.String(),
  hasToken: Type.Boolean(),
  hasPassword: Type.Boolean(),
  /** Messages in its outbox, and why the first of them has not gone. */
  waiting: Type.Integer(),
  problem: Nullable(Type.String()),
  lastSentAt: Nullable(Time),
});
export type Channel = Static<typeof Channel>;

/** POST /api/v1/channels/{name}/test sends a message at once, and gives this with status 200 either way (admin). */
export const ChannelTest = Type.Object({ delivered: Type.Boolean(), message: Type.String() });
export type ChannelTest = Static<typeof ChannelTest>;

export const NoticeEvent = Type.Enum(['opened', 'changed', 'reminder', 'cleared', 'test']);
export type NoticeEvent = Static<typeof NoticeEvent>;

export const DeliveriesQuery = Type.Object({
  alert: Type.Optional(Type.Integer({ minimum: 1 })),
  channel: Type.Optional(Type.String({ maxLength: 100 })),
  /** The default is 100. */
  limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 10_000 })),
});

/** GET /api/v1/deliveries gives the outbox and what has left it, newest first. */
export const Delivery = Type.Object({
  id: Type.Integer(),
  alert: Type.Integer(),
  channel: Type.String(),
  event: NoticeEvent,
  state: Type.Enum(['waiting', 'sent', 'failed']),
  attempts: Type.Integer(),
  queuedAt: Time,
  /** The next attempt while it is waiting, and otherwise when it was sent or given up. */
  at: Time,
  problem: Nullable(Type.String()),
});
export type Delivery = Static<typeof Delivery>;
