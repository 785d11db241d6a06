import type { EventLog, Observation } from '../collect/observation.ts';
import type { Batch } from '../store/history/batch.ts';
import type { Store } from '../store/store.ts';
import { batchOfCounters, batchOfLog } from './batching.ts';

type Poll = Pick<Observation, 'atMs' | 'previousMs' | 'startedMs' | 'restarts' | 'log' | 'samples'>;

/** The caller supplies the transaction. */
export function recordPoll(store: Store, routerId: number, poll: Poll): void {
  const batch = poll.log ? fromLog(store, routerId, poll.log, poll) : fromCounters(store, routerId, poll);
  store.batches.add(routerId, batch, 'fresh');
  store.totals.add(routerId, batch);
  for (const sample of poll.samples) store.history.addSample(routerId, sample);
}

/** For two records that have turned out to be one router. */
export function moveHistory(store: Store, routerId: number, successorId: number): void {
  const { history, batches, totals, digests, marks, watches } = store;
  for (const repository of [history, batches, totals, digests, marks, watches]) repository.move(routerId, successorId);
}

function fromLog({ batches, marks }: Store, routerId: number, log: EventLog, { restarts, startedMs }: Poll): Batch {
  for (const event of log.events) {
    if (event.kind !== 'parameter') continue;
    const { atMs, name: parameter, ifIndex, from: previous, to: value } = event;
    marks.addParameter({ routerId, atMs: Math.round(atMs), parameter, ifIndex: ifIndex || null, previous, value });
  }
  const { batch, last } = batchOfLog(log, batches.lastMessages(routerId), restarts ? startedMs : undefined);
  batches.setLastMessages(routerId, last);
  return batch;
}

/** HELLO_INTERVAL is the one parameter that each poll reads. */
function fromCounters({ history, marks }: Store, routerId: number, { samples, previousMs, atMs }: Poll): Batch {
  const [previous, value] = [history.helloIntervalMs(routerId), samples.at(-1)?.helloIntervalMs];
  if (previous && value && previous !== value) {
    marks.addParameter({ routerId, atMs, parameter: 'helloInterval', ifIndex: null, previous, value });
  }
  return batchOfCounters(samples, history.statusChanges(routerId, previousMs, atMs));
}
