import type { Context } from '../context.ts';
import type { Part } from '../part.ts';
import { moveHistory, recordPoll } from './record.ts';
import { ageHistory } from './roll-up.ts';
import { Watch } from './watch.ts';

export type HistoryPart = Part;

export function createHistory(context: Context): HistoryPart {
  const { store, events, clock, settings } = context;
  const watch = new Watch(context);
  events.answered.on(({ id }, observation) => recordPoll(store, id, observation));
  events.restarted.on(({ id }, { atMs }) => store.marks.addRestart(id, Math.round(atMs)));
  events.removing.on((id, successorId) => {
    if (successorId !== undefined) moveHistory(store, id, successorId);
  });
  return {
    start: () => watch.start(),
    stop: async () => watch.stop(),
    prune: () => ageHistory(store, settings.retention, clock.wallTime()),
  };
}
