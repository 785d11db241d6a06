/** What makes a channel valid, in the file and in the API alike. No fault repeats what may be a secret. */
import * as field from '../../../core/config-fields.ts';
import { quote } from '../../../core/text.ts';
import { AlertKind, Severity } from '../../http/api/alert.ts';
import { ChannelType, SmtpSecurity } from '../../http/api/channels.ts';
import type { ChannelSettings } from '../../store/alerts/channels.ts';

const MAIL_KEYS = ['host', 'port', 'security', 'user', 'password', 'from', 'to'] as const;
const WEB_KEYS = ['url', 'token'] as const;
const MAIL_PORTS = { starttls: 587, tls: 465, none: 25 };

const NAME = /^[\p{L}\d]([\p{L}\d ._-]{0,58}[\p{L}\d])?$/u;
const MAILBOX = /^(?:[^\s<>@,;:"]+@[^\s<>@,;:"]+|[^\p{Cc}<>@,;:"]+<[^\s<>@,;:"]+@[^\s<>@,;:"]+>)$/u;

/** It continues a sentence that begins with the channel. */
export function faultOf(channel: ChannelSettings): string | undefined {
  if (!NAME.test(channel.name))
    return 'needs a name of up to 60 letters and digits, with spaces, ".", "_" or "-" between';
  const isMail = channel.type === 'email';
  const stray = (isMail ? WEB_KEYS : MAIL_KEYS).find((key) => channel[key] !== undefined);
  if (stray) return `has ${stray}, which the type ${channel.type} does not use`;
  return isMail ? mailFault(channel) : webFault(channel);
}

/** Where its messages and secrets go. It is not secret itself. */
export function serverOf(channel: ChannelSettings): string {
  return channel.type === 'email' ? `${channel.host}:${portOf(channel)}` : new URL(`${channel.url}`).origin;
}

export function portOf({ port, security = 'starttls' }: ChannelSettings): number {
  return port ?? MAIL_PORTS[security];
}

function webFault({ type, url = '', token }: ChannelSettings): string | undefined {
  if (!/^https?:\/\/\S+$/i.test(url) || !URL.canParse(url)) return 'needs a url that begins with https:// or http://';
  if (type === 'ntfy' && !/\/[\w-]{1,64}\/?$/.test(new URL(url).pathname)) {
    return 'needs a url that ends in the topic, as in https://ntfy.example.org/our-mesh';
  }
  return token === undefined || /^[!-~]+$/.test(token) ? undefined : 'has a token with a space or a sign outside ASCII';
}

function mailFault({ host = '', user, password, from, to }: ChannelSettings): string | undefined {
  if (!/^([\p{L}\d._-]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$/iu.test(host)) {
    return "needs a host: the mail server's name or address, without a port";
  }
  if ((user === undefined) !== (password === undefined)) return 'needs both user and password, or neither';
  if (from === undefined || !to?.length) return 'needs from and to';
  const wrong = [from, ...to].find((mailbox) => !MAILBOX.test(mailbox));
  return wrong === undefined ? undefined : `has ${quote(wrong)}, which is not one e-mail address`;
}

const text = field.text({ maxBytes: 2000 });

const channel = field.refine(
  field.group({
    name: field.optional(text),
    type: field.oneOf(ChannelType.enum),
    enabled: field.optional(field.flag),
    severity: field.optional(field.oneOf(Severity.enum)),
    kinds: field.optional(field.list(field.oneOf(AlertKind.enum))),
    url: field.optional(text),
    token: field.optional(text),
    host: field.optional(text),
    port: field.optional(field.integer({ min: 1, max: 65_535 })),
    security: field.optional(field.oneOf(SmtpSecurity.enum)),
    user: field.optional(text),
    password: field.optional(text),
    from: field.optional(text),
    to: field.optional(field.list(text)),
  }),
  (typed, node) => {
    const settings = { ...typed, name: typed.name ?? typed.type };
    const fault = faultOf(settings);
    return fault ? node.fail(fault) : settings;
  },
);

export const CHANNELS_FIELD = field.refine(field.list(channel, { mayBeEmpty: true }), (channels, node) => {
  const twice = channels.find(({ name }, position) => channels.findIndex((other) => other.name === name) < position);
  return twice ? node.fail(`has two named ${quote(twice.name)}; give each its own name`) : channels;
});
