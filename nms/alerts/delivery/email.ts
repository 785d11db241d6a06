import { Socket } from 'node:net';
import { createTransport, type NodemailerError } from 'nodemailer';
import { printable } from '../../../core/text.ts';
import type { ChannelSettings } from '../../store/alerts/channels.ts';
import { portOf } from './channel-settings.ts';
import { type Notice, networkFault, Undelivered } from './notice.ts';

const LONGEST_SUBJECT = 200;

export async function mail(channel: ChannelSettings, notice: Notice, signal: AbortSignal): Promise<void> {
  const { host, security = 'starttls', user, password, from, to } = channel;
  const socket = new Socket();
  const transport = createTransport({
    host,
    port: portOf(channel),
    secure: security === 'tls',
    requireTLS: security === 'starttls',
    ignoreTLS: security === 'none',
    auth: user ? { user, pass: password } : undefined,
    socket,
  });
  // The library may connect the socket after the abort, when it has looked the name up.
  const hangUp = (): unknown => signal.aborted && socket.destroy();
  signal.addEventListener('abort', hangUp);
  socket.on('connect', hangUp);
  try {
    await transport.sendMail({
      from,
      to,
      subject: subjectOf(notice),
      text: bodyOf(notice),
      messageId: `<${notice.id}@meshwarden.invalid>`,
      date: new Date(notice.at),
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
  } catch (error) {
    throw explain(error as NodemailerError);
  }
}

/** "=?" would begin an encoded word (RFC 2047), which a mail program turns into any text at all. */
function subjectOf({ title, text }: Notice): string {
  const subject = [...printable(`[Meshwarden] ${title}: ${text}`).replaceAll('=?', '= ?')];
  return subject.length > LONGEST_SUBJECT ? `${subject.slice(0, LONGEST_SUBJECT - 1).join('')}…` : subject.join('');
}

function bodyOf({ event, text, url, alert }: Notice): string {
  const routers = alert?.routers.map((address, position) => `  ${printable(`${alert.names[position]}`)} (${address})`);
  const paragraphs = [
    printable(text),
    alert && [`Since: ${alert.since}`, ...(routers?.length ? ['Routers:', ...routers] : [])].join('\n'),
    alert && event !== 'cleared' && `${alert.advice} ${alert.clears}`,
    url,
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

function explain({ code, responseCode, message }: NodemailerError): Undelivered {
  if (code === 'EAUTH') return new Undelivered('The server rejects the user or the password.');
  if (code === 'ETLS') return new Undelivered('The server does not offer STARTTLS, or TLS failed.');
  if (/certificate/i.test(message)) return new Undelivered("The server's certificate is not trusted.");
  if (!responseCode) return networkFault(/\bE[A-Z]{4,}\b/.exec(message)?.[0] ?? code);
  const what = code === 'EENVELOPE' ? 'the sender or the recipients' : 'the message';
  return new Undelivered(
    `The server refused ${what} with ${responseCode}.`,
    code === 'EMESSAGE' && responseCode >= 500,
  );
}
