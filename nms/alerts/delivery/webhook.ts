import { STATUS_CODES } from 'node:http';
import { unescape as percentDecoded } from 'node:querystring';
import type { ChannelSettings } from '../../store/alerts/channels.ts';
import { BODIES, type Notice, networkFault, Undelivered } from './notice.ts';

/** These are about the message. Any other status may pass, or be mended in the channel's settings. */
const FINAL_STATUSES = [400, 413, 422];

export async function post(channel: ChannelSettings, notice: Notice, signal: AbortSignal): Promise<void> {
  const url = new URL(`${channel.url}`);
  const headers: Record<string, string> = { 'content-type': 'application/json', 'user-agent': 'Meshwarden' };
  if (url.username || url.password) {
    headers.authorization = `Basic ${Buffer.from(percentDecoded(`${url.username}:${url.password}`)).toString('base64')}`;
    url.username = '';
    url.password = '';
  }
  if (channel.token) headers.authorization = `Bearer ${channel.token}`;
  const topic = channel.type === 'ntfy' ? takeTopic(url) : undefined;
  const body = JSON.stringify({ topic, ...BODIES[channel.type as keyof typeof BODIES](notice) });

  // A redirect is not followed: it would take the message to a server that nobody chose.
  const response = await fetch(url, { method: 'POST', headers, body, signal, redirect: 'manual' }).catch((error) => {
    throw networkFault(error?.cause?.code);
  });
  await response.body?.cancel().catch(() => {});
  if (response.ok) return;
  const { status } = response;
  const retryAfterMs = Math.round(1000 * Number(response.headers.get('retry-after'))) || 0;
  const answer = `${status} ${STATUS_CODES[status] ?? ''}`.trim();
  throw new Undelivered(`The server answered ${answer}.`, FINAL_STATUSES.includes(status), retryAfterMs);
}

/** ntfy takes JSON at its root, with the topic inside. That way no text has to pass through a header. */
function takeTopic(url: URL): string | undefined {
  const segments = url.pathname.split('/').filter(Boolean);
  const topic = segments.pop();
  url.pathname = segments.map((segment) => `${segment}/`).join('');
  return topic;
}
