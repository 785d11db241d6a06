/** What is sent, in each channel's form. Routers' names are in its texts, so nothing there may be read as markup. */
import { printable } from '../../../core/text.ts';
import type { Alert, ChannelType, NoticeEvent } from '../../http/api.ts';

/** Also the body of a plain webhook. */
export interface Notice {
  /** The same in every attempt, so that a receiver can tell a repeat. */
  readonly id: string;
  readonly event: NoticeEvent;
  readonly at: string;
  readonly title: string;
  readonly text: string;
  /** The alert in the dashboard; null if the NMS does not know its own URL. */
  readonly url: string | null;
  /** Null in a test, and when the alert could not be stored. */
  readonly alert: Alert | null;
}

/** A server's answer, or the lack of one, as a sentence that holds no secret. */
export class Undelivered extends Error {
  override readonly name: string = 'Undelivered';
  /** The server objects to this message, and may well take the next. */
  readonly isFinal: boolean;
  readonly retryAfterMs: number;

  constructor(message: string, isFinal = false, retryAfterMs = 0) {
    super(message);
    this.isFinal = isFinal;
    this.retryAfterMs = retryAfterMs;
  }
}

const NETWORK_FAULTS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'The server refuses the connection.',
  ECONNRESET: 'The server broke the connection.',
  UND_ERR_SOCKET: 'The server broke the connection.',
  ENOTFOUND: "The server's name is not known.",
  EDNS: "The server's name is not known.",
  EAI_AGAIN: "The server's name cannot be looked up.",
  ENETUNREACH: 'There is no route to the server.',
  EHOSTUNREACH: 'There is no route to the server.',
};

/** Only the code is used, since a library's message may quote the URL or the login. */
export function networkFault(code: unknown): Undelivered {
  const known = NETWORK_FAULTS[`${code}`];
  if (known) return new Undelivered(known);
  if (typeof code !== 'string' || !/^[A-Z_\d]+$/.test(code)) return new Undelivered('The connection failed.');
  return new Undelivered(`${/CERT|TLS|SSL/.test(code) ? 'TLS' : 'The connection'} failed with ${code}.`);
}

const LINK_TEXT = 'Open in Meshwarden';
const NTFY_PRIORITIES = { notice: 2, warning: 3, critical: 4 };

/** A word joiner after the @ keeps "@channel" from calling anyone, and does not show. */
function unmentioned(text: string): string {
  return printable(text).replaceAll('@', '@\u2060');
}

function slackEscaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** Markdown lets every ASCII sign be escaped. Mattermost reads Slack's <…> before Markdown, so those become entities. */
function markdownEscaped(text: string): string {
  return unmentioned(text).replace(/[!-/:-@[-`{-~]/g, (sign) =>
    '&<>'.includes(sign) ? slackEscaped(sign) : `\\${sign}`,
  );
}

export const BODIES: Readonly<Record<Exclude<ChannelType, 'email'>, (notice: Notice) => object>> = {
  webhook: (notice) => notice,
  slack: ({ title, text, url }) => ({
    text: slackEscaped(unmentioned(`${title}: ${text}`)),
    mrkdwn: false,
    unfurl_links: false,
    blocks: [
      { type: 'header', text: { type: 'plain_text', text: title, emoji: false } },
      { type: 'section', text: { type: 'plain_text', text: slackEscaped(unmentioned(text)), emoji: false } },
      ...(url ? [{ type: 'section', text: { type: 'mrkdwn', text: `<${slackEscaped(url)}|${LINK_TEXT}>` } }] : []),
    ],
  }),
  mattermost: ({ title, text, url }) => ({
    text: `**${title}**\n${markdownEscaped(text)}${url ? `\n[${LINK_TEXT}](${url})` : ''}`,
  }),
  ntfy: ({ event, title, text, url, alert }) => ({
    title,
    message: printable(text),
    priority: event === 'cleared' ? NTFY_PRIORITIES.notice : NTFY_PRIORITIES[alert?.severity ?? 'warning'],
    tags: [event === 'cleared' ? 'white_check_mark' : 'warning'],
    click: url ?? undefined,
  }),
};
