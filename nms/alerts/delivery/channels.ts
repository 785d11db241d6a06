import { InputError } from '../../../core/errors.ts';
import type { Context } from '../../context.ts';
import type { Channel, ChannelRequest } from '../../http/api.ts';
import { iso } from '../../http/time.ts';
import type { ChannelSettings } from '../../store/alerts/channels.ts';
import { faultOf, serverOf } from './channel-settings.ts';

const SECRETS = ['url', 'token', 'password'] as const;

/** The channels of the file and of the API. They are held in memory, so that a failing database can still be told of. */
export class Channels {
  readonly #context: Context;
  readonly #byName: Map<string, ChannelSettings>;

  constructor(context: Context) {
    this.#context = context;
    const all = [...context.store.channels.all(), ...context.settings.alerts.channels];
    this.#byName = new Map(all.map((channel) => [channel.name, channel]));
  }

  all(): ChannelSettings[] {
    return [...this.#byName.values()];
  }

  named(name: string): ChannelSettings | undefined {
    return this.#byName.get(name);
  }

  isFromFile(name: string): boolean {
    return this.#context.settings.alerts.channels.some((channel) => channel.name === name);
  }

  put(name: string, request: ChannelRequest): ChannelSettings {
    const channel = withSecretsOf(this.named(name), { ...request, name });
    const fault = faultOf(channel);
    if (fault) throw new InputError(`The channel ${fault}.`);
    this.#context.store.channels.put(channel);
    this.#byName.set(name, channel);
    return channel;
  }

  remove(name: string): void {
    this.#context.store.channels.remove(name);
    this.#byName.delete(name);
  }

  present(channel: ChannelSettings): Channel {
    const { outbox } = this.#context.store;
    const { url: _url, token, password, ...open } = channel;
    const { waiting, lastSentMs } = outbox.summaryOf(channel.name);
    const [last] = outbox.list(null, channel.name, 1);
    return {
      enabled: true,
      severity: 'warning',
      ...Object.fromEntries(Object.entries(open).filter(([, value]) => value !== undefined)),
      name: channel.name,
      type: channel.type,
      source: this.isFromFile(channel.name) ? 'file' : 'api',
      server: serverOf(channel),
      hasToken: token !== undefined,
      hasPassword: password !== undefined,
      waiting,
      problem: (outbox.firstWaiting(channel.name) ?? last)?.problem ?? null,
      lastSentAt: iso(lastSentMs),
    };
  }
}

/** A secret is never carried over to another server, where whoever runs that could read it. */
function withSecretsOf(former: ChannelSettings | undefined, next: ChannelSettings): ChannelSettings {
  const kept = former && isSameServer(former, next) ? former : undefined;
  const secrets = SECRETS.map((key) => [key, (next[key] ?? kept?.[key]) || undefined]);
  const channel: ChannelSettings = { ...next, ...Object.fromEntries(secrets) };
  return next.user ? channel : { ...channel, user: undefined, password: next.password || undefined };
}

function isSameServer(former: ChannelSettings, next: ChannelSettings): boolean {
  if ((former.type === 'email') !== (next.type === 'email')) return false;
  if (next.type !== 'email')
    return next.url === undefined || (URL.canParse(next.url) && serverOf(next) === serverOf(former));
  return serverOf(next) === serverOf(former) && (next.security !== 'none' || former.security === 'none');
}
