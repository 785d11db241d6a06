/** What becomes of a duplicate's links. Where both records have a link to one peer, it was up while either was. */
import type { LinkRecord } from '../store/mesh/links.ts';
import type { OutageRecord } from '../store/mesh/outages.ts';
import type { LinkChange } from '../store/mesh/states.ts';
import type { Store } from '../store/store.ts';

/** A link's history, oldest first. */
interface Past {
  readonly changes: readonly LinkChange[];
  readonly outages: readonly OutageRecord[];
}

/** Returns the links of `id` that have been joined with a twin, as they were before. */
export function mergeLinks(store: Store, duplicateId: number, id: number, nowMs: number): LinkRecord[] {
  const { links, outages, linkDays, horizons } = store;
  const joined: LinkRecord[] = [];
  for (const link of links.all().filter(({ aId, bId }) => aId === duplicateId || bId === duplicateId)) {
    const peerId = link.aId === duplicateId ? link.bId : link.aId;
    if (peerId === id) continue;
    if (duplicateId < peerId !== id < peerId) {
      links.swapDirections(link.id);
      outages.swapEnds(link.id);
    }
    const twin = links.between(id, peerId);
    if (twin) {
      join(store, twin, links.byId(link.id) as LinkRecord);
      linkDays.recount(twin.id, horizons.get('events'), nowMs);
      joined.push(twin);
    } else {
      links.setEnds(link.id, id, peerId);
    }
  }
  return joined;
}

function join({ links, outages, states }: Store, kept: LinkRecord, dropped: LinkRecord): void {
  const pastOf = ({ id }: LinkRecord): Past => ({
    changes: states.ofLink(id),
    outages: outages.between(id, 0, Number.MAX_SAFE_INTEGER),
  });
  const [one, other] = [pastOf(kept), pastOf(dropped)];
  outages.replace(kept.id, joinOutages(one, other));
  states.replaceForLink(kept.id, joinChanges(one, other));
  const isDroppedNewer = kept.state === 'down' && (dropped.state === 'up' || dropped.sinceMs > kept.sinceMs);
  if (isDroppedNewer) links.setCondition(kept.id, dropped);
  links.absorb(kept.id, dropped);
}

/** Those that overlap are one loss, seen under both names. */
function joinOutages(one: Past, other: Past): OutageRecord[] {
  const all = [...endedBy(one, other), ...endedBy(other, one)].sort((a, b) => a.lostMs - b.lostMs);
  const own = new Set(one.outages.map(({ id }) => id));
  const joined: OutageRecord[] = [];
  for (const outage of all) {
    const last = joined.at(-1);
    if (!last || own.has(last.id) === own.has(outage.id) || (last.overByMs ?? Infinity) <= outage.lostMs) {
      joined.push(outage);
      continue;
    }
    const overByMs = last.overByMs && outage.overByMs && Math.max(last.overByMs, outage.overByMs);
    const [seenByA, seenByB] = [last.seenByA | outage.seenByA, last.seenByB | outage.seenByB];
    joined[joined.length - 1] = { ...last, overByMs, seenByA, seenByB };
  }
  return joined;
}

/** An outage that still lasts was over when the twin came up. It was none if the twin was up already. */
function endedBy({ outages }: Past, twin: Past): OutageRecord[] {
  return outages.flatMap((outage) => {
    if (outage.overByMs !== null) return outage;
    const { lostMs } = outage;
    const timesMs = [lostMs, ...twin.changes.map(({ atMs }) => atMs), ...twin.outages.flatMap((o) => o.overByMs ?? [])];
    const backMs = timesMs.sort((a, b) => a - b).find((atMs) => atMs >= lostMs && isUp(twin, atMs));
    return backMs === lostMs ? [] : { ...outage, overByMs: backMs ?? null };
  });
}

function isUp({ changes, outages }: Past, atMs: number): boolean {
  const isLost = outages.some(({ lostMs, overByMs }) => lostMs <= atMs && atMs < (overByMs ?? Infinity));
  return !isLost && changes.findLast((change) => change.atMs <= atMs)?.state === 'up';
}

function joinChanges(...pasts: Past[]): LinkChange[] {
  const all = pasts.flatMap(({ changes }, link) => changes.map((change) => ({ ...change, link })));
  const states: LinkChange['state'][] = [];
  const joined: LinkChange[] = [];
  for (const { atMs, state: own, link } of all.sort((a, b) => a.atMs - b.atMs)) {
    states[link] = own;
    const state = states.includes('up') ? 'up' : 'down';
    if (joined.at(-1)?.atMs === atMs) joined.pop();
    if (joined.at(-1)?.state !== state) joined.push({ atMs, state });
  }
  return joined;
}
