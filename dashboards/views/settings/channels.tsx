import { Megaphone, Pencil, Plus, Send, Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Channel, ChannelTest } from '../../../nms/http/api.ts';
import { useAction } from '../../data/action.ts';
import { useGet } from '../../data/api.ts';
import { write } from '../../data/write.ts';
import { countOf } from '../../format.ts';
import { ConfirmButton, Opener } from '../../ui/dialog.tsx';
import { Notice } from '../../ui/surfaces.tsx';
import { At } from '../../ui/time.tsx';
import { ChannelDialog, channelPath, THRESHOLDS, TYPES } from './channel-form.tsx';
import { ListCard } from './list-card.tsx';

export function Channels(): JSX.Element {
  const loaded = useGet<Channel[]>('/channels');
  return (
    <ListCard
      title="Channels"
      lead="Where Meshwarden sends its alerts. Without a channel, they only show here."
      actions={
        <Opener icon={Plus} label="Add a channel" look="primary">
          {(close) => <ChannelDialog taken={loaded.data?.map(({ name }) => name)} onClose={close} />}
        </Opener>
      }
      loaded={loaded}
      empty={{ icon: Megaphone, title: 'No channels yet' }}
    >
      {(channel) => <ChannelRow key={channel.name} channel={channel} />}
    </ListCard>
  );
}

function ChannelRow({ channel }: { channel: Channel }): JSX.Element {
  const { name, type, server, source, enabled, severity = 'warning', kinds, waiting, problem, lastSentAt } = channel;
  const test = useAction<void, ChannelTest>(() => write('POST', `${channelPath(name)}/test`, {}));
  const facts = [
    enabled === false ? 'Switched off' : THRESHOLDS[severity],
    kinds && `${countOf(kinds.length, 'kind')} of alert`,
    source === 'file' && 'from the NMS’s file',
  ];
  return (
    <li class="row wrapping">
      <div class="row-main">
        <bdi class="name">{name}</bdi>{' '}
        <span class="muted">
          {TYPES[type]}, <bdi>{server}</bdi>
        </span>
        <span class="detail">
          {facts.filter(Boolean).join(' · ')} {lastSentAt && '· last message '}
          {lastSentAt && <At at={lastSentAt} />}
        </span>
      </div>
      <div class="tools">
        <button type="button" class="button" aria-disabled={test.busy} onClick={() => test.run()}>
          <Send /> {test.busy ? 'Sending…' : 'Send a test'}
        </button>
        {source === 'api' && <Editing channel={channel} />}
      </div>
      <div class="row-notes" role="status">
        {problem && (
          <Notice tone="warn">
            {waiting > 0 && `${countOf(waiting, 'message')} waiting. `}
            {problem}
          </Notice>
        )}
        {test.error && <Notice tone="bad">{test.error}</Notice>}
        {test.result && <Notice tone={test.result.delivered ? 'good' : 'bad'}>{test.result.message}</Notice>}
      </div>
    </li>
  );
}

function Editing({ channel }: { channel: Channel }): JSX.Element {
  return (
    <>
      <Opener icon={Pencil} label={`Edit ${channel.name}`} look="icon">
        {(close) => <ChannelDialog channel={channel} onClose={close} />}
      </Opener>
      <ConfirmButton
        icon={Trash2}
        label={`Remove ${channel.name}`}
        look="icon"
        action="Remove"
        onConfirm={() => write('DELETE', channelPath(channel.name))}
      >
        No more alerts go there, not even those that are waiting.
      </ConfirmButton>
    </>
  );
}
