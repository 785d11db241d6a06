import { Type } from 'typebox';
import { quote } from '../../../core/text.ts';
import type { ChannelSettings } from '../../store/alerts/channels.ts';
import { Channel, ChannelParams, ChannelRequest, ChannelTest, DeliveriesQuery, Delivery, NoContent } from '../api.ts';
import { HttpError } from '../errors.ts';
import { checkRoomFor } from '../room.ts';
import type { App, Services } from '../services.ts';
import { iso } from '../time.ts';

const PATH = '/api/v1/channels';
const tags = ['channels'];
const config = { role: 'admin' } as const;
const params = ChannelParams;

export function addChannelRoutes(app: App, { alerts, store, logger }: Services): void {
  const { channels, outbox, herald } = alerts;
  const find = (name: string): ChannelSettings => {
    const channel = channels.named(name);
    if (!channel) throw new HttpError(404, `There is no channel ${quote(name)}.`);
    return channel;
  };
  const refuseIfFromFile = (name: string): void => {
    if (channels.isFromFile(name)) throw new HttpError(409, `The channel ${quote(name)} is set in the NMS's file.`);
  };
  app.addHook('onListen', async () => {
    // No link can lead to "every address".
    if (!/\/\/(0\.0\.0\.0|\[::\]):/.test(app.listeningOrigin)) herald.listeningUrl = app.listeningOrigin;
  });

  const list = { summary: 'List the channels', tags, response: { 200: Type.Array(Channel) } };
  app.get(PATH, { schema: list, config }, async () => channels.all().map((channel) => channels.present(channel)));

  const put = { summary: 'Make or change a channel', tags, params, body: ChannelRequest, response: { 200: Channel } };
  app.put(`${PATH}/:name`, { schema: put, config }, async ({ params: { name }, body, actor }) => {
    refuseIfFromFile(name);
    if (!channels.named(name)) checkRoomFor('channels', channels.all());
    const channel = channels.put(name, body);
    outbox.retry(name);
    logger.info({ by: actor.name, channel: name }, 'a channel was set');
    return channels.present(channel);
  });

  const remove = { summary: 'Remove a channel and what waits for it', tags, params, response: NoContent };
  app.delete(`${PATH}/:name`, { schema: remove, config }, async ({ params: { name }, actor }, reply) => {
    refuseIfFromFile(find(name).name);
    channels.remove(name);
    outbox.discard(name);
    logger.info({ by: actor.name, channel: name }, 'a channel was removed');
    return reply.code(204).send(null);
  });

  const test = { summary: 'Send a test message', tags, params, response: { 200: ChannelTest } };
  app.post(`${PATH}/:name/test`, { schema: test, config }, ({ params: { name } }) => herald.test(find(name)));

  const sent = { summary: 'List the messages, waiting and sent', tags, querystring: DeliveriesQuery };
  app.get('/api/v1/deliveries', { schema: { ...sent, response: { 200: Type.Array(Delivery) } } }, async ({ query }) =>
    store.outbox
      .list(query.alert ?? null, query.channel ?? null, query.limit ?? 100)
      .map(({ id, alertId, channel, event, state, attempts, queuedMs, atMs, problem }) => ({
        id,
        alert: alertId,
        channel,
        event,
        state,
        attempts,
        queuedAt: iso(queuedMs),
        at: iso(atMs),
        problem,
      })),
  );
}
