/** `messages-refused`: routers refuse routing messages. Those with one sender, or one reason at one router, share an alert. */
import { Address } from '../../../core/address.ts';
import type { Evidence } from '../../http/api.ts';
import type { AlertRecord, Finding } from '../../store/alerts/alerts.ts';
import type { RefusalRecord } from '../../store/alerts/troubles.ts';
import type { RouterRecord } from '../../store/mesh/routers.ts';
import { groupByOverlap } from '../graph.ts';
import { listOf, namesOf, routerEvidence } from '../wording.ts';
import type { Consequences } from './consequences.ts';
import type { Tools } from './tools.ts';

const KIND = 'messages-refused';
const QUIET_MS = 600_000;
/** One or two may be a message that was held up, or a clock being set. */
const LEAST_COUNT = 3;
const SECOND_LOOK_MS = 10_000;

/** They follow "messages that". */
const FAULTS = new Map([
  ['unsigned', 'are not signed'],
  ['unknown-key', 'are signed with an unknown key'],
  ['bad-signature', 'are signed with a wrong key or altered'],
  ['no-timestamp', 'have no timestamp'],
  ['stale-timestamp', 'come from a wrong clock or are replayed'],
  ['revoked', 'are signed with a revoked key'],
  ['foreign-address', "claim another router's address"],
  ['unsigned-link', 'tell of links that the far end has not signed'],
]);

interface Report extends RefusalRecord {
  readonly router: RouterRecord;
  /** The router that has the sender's address. */
  readonly from: RouterRecord | undefined;
}

export function reviewRefusedMessages(tools: Tools, consequences: Consequences): void {
  const { store, book, clock, maintenance } = tools;
  const open = new Set(store.alerts.allOpen(KIND));
  for (const reports of groupByOverlap(recentReports(tools), keysOf(new Map()))) {
    const finding = findingOf(reports);
    const alerts = [...open].filter((alert) => isAbout(alert, reports));
    const isPlanned = ({ router, from }: Report): boolean => maintenance.covers((from ?? router).id, clock.wallTime());
    if (alerts.length === 0 && reports.every(isPlanned)) continue;
    if (alerts.length === 0 && finding.occurrences < LEAST_COUNT) {
      // A notification tells of the first refusal, and the next poll may be minutes away.
      for (const { router, latestMs } of reports) {
        const dueMs = latestMs + SECOND_LOOK_MS;
        if (router.state === 'up' && (router.lastPollMs ?? 0) < dueMs && dueMs <= clock.wallTime())
          tools.pollSoon(router.id);
      }
      continue;
    }
    for (const alert of alerts) open.delete(alert);
    const sinceMs = Math.min(finding.sinceMs, ...alerts.map((alert) => alert.sinceMs));
    // Once its messages are no longer refused, a sender that stays silent has another fault.
    const culpritIds = reports.filter((one) => isGoingOn(tools, one)).flatMap(({ from }) => from?.id ?? []);
    const cause = { finding: { ...finding, sinceMs }, culpritIds, misleadsRoutes: false };
    consequences.absorb(cause, (whole) => book.record(whole, alerts));
  }
  for (const alert of open)
    book.clear(alert, { summary: alert.summary.replace(/ refuses? routing/, ' refused routing') });
}

function recentReports({ store, clock, settings }: Tools): Report[] {
  const beforeMs = clock.wallTime() - Math.max(QUIET_MS, 2 * settings.calmPollIntervalMs);
  const records = store.troubles.refusals();
  if (records.some(({ latestMs }) => latestMs < beforeMs)) store.troubles.pruneRefusals(beforeMs);
  const reports = records.flatMap((record): Report | never[] => {
    const router = store.routers.byId(record.routerId);
    const address = Address.tryParse(record.sender);
    const from = address && !address.isLinkLocal ? store.routers.byAddress(address) : undefined;
    return router && record.latestMs >= beforeMs
      ? { ...record, router, from: from?.id === router.id ? undefined : from }
      : [];
  });
  // A router with a wrong key refuses its neighbors in turn. But it is cut off meanwhile, so it says so in fewer polls.
  const charges = new Map<string, number>();
  const against = (id: number | undefined, reason: string): number => charges.get(`${id} ${reason}`) ?? 0;
  for (const { from, reason, polls } of reports)
    if (from) charges.set(`${from.id} ${reason}`, against(from.id, reason) + polls);
  return reports.filter(({ router, from, reason }) => against(router.id, reason) <= against(from?.id, reason));
}

function keysOf(numbers: Map<string, number>): (report: Report) => number[] {
  const numberOf = (key: string): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  return ({ router, from, sender, reason }) =>
    [
      `${router.id} ${reason}`,
      ...(from ? [`${from.id} ${reason}`] : []),
      ...(sender ? [`from ${from?.address ?? sender}`] : []),
    ].map(numberOf);
}

/** An alert lasts as long as reports from its time do, whichever of them come and go. */
function isAbout(alert: AlertRecord, reports: readonly Report[]): boolean {
  const evidence: Evidence[] = JSON.parse(alert.evidenceJson);
  const refusers = evidence.filter(({ view }) => view === 'extensions').map(({ router }) => router);
  return reports.some(
    ({ router, firstMs }) => refusers.includes(router.address) && firstMs >= alert.sinceMs && firstMs <= alert.latestMs,
  );
}

function isGoingOn({ settings }: Tools, { router, latestMs }: Report): boolean {
  return (router.lastPollMs ?? 0) - latestMs < Math.max(settings.unreachableAfterMs, settings.calmPollIntervalMs);
}

function findingOf(reports: readonly Report[]): Finding {
  const distinct = (routers: RouterRecord[]): RouterRecord[] =>
    [...new Map(routers.map((one) => [one.id, one])).values()].sort((a, b) => a.id - b.id);
  const refusers = distinct(reports.map(({ router }) => router));
  const known = distinct(reports.flatMap(({ from }) => from ?? []));
  const strangers = [...new Set(reports.flatMap(({ from, sender }) => (from || !sender ? [] : sender)))];
  // A dual-stack sender also shows by its link-local address, which tells a reader less.
  const telling = strangers.filter((sender) => !Address.tryParse(sender)?.isLinkLocal);
  const senders = [...known.map(({ name }) => name), ...(known.length + telling.length > 0 ? telling : strangers)];
  const faults = [...new Set(reports.map(({ reason }) => FAULTS.get(reason) ?? `fail a check (${reason})`))];
  const who = `${namesOf(refusers)} ${refusers.length > 1 ? 'refuse' : 'refuses'}`;
  const from = senders.length > 0 ? ` from ${listOf(senders)}` : '';
  return {
    kind: KIND,
    subjectId: 0,
    routerIds: distinct([...refusers, ...known]).map(({ id }) => id),
    sinceMs: reports.reduce((first, { firstMs }) => Math.min(first, firstMs), Infinity),
    latestMs: reports.reduce((last, { latestMs }) => Math.max(last, latestMs), 0),
    occurrences: reports.reduce((sum, { count }) => sum + count, 0),
    summary: `${who} routing messages${from} that ${faults.join(', or that ')}.`,
    evidence: [
      ...refusers.map(({ name, address }): Evidence => ({ view: 'extensions', label: name, router: address })),
      ...known.map((router) => routerEvidence(router)),
    ],
  };
}
