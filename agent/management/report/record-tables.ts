/** The records as ordinary columns: events, samples, statistics, and what was lost of them. */
import type { Address, Family } from '../../../core/address.ts';
import { familyOf } from '../../../mibs/conventions.ts';
import type { ValueOf } from '../../../mibs/define.ts';
import { type RouterEvent, subjectOf } from '../../../mibs/report/events.ts';
import {
  EVENT_SOURCES,
  type reportEventState,
  reportEventTable,
  reportLossTable,
  reportSampleTable,
  reportStatsTable,
} from '../../../mibs/report/index.ts';
import { listedRows } from '../../../snmp/tree/rows.ts';
import type { MibTree } from '../../../snmp/tree/tree.ts';
import { mayRead, RecordRows } from './record-rows.ts';
import type { Recorder } from './recorder.ts';

const NO_ADDRESS = new Uint8Array();

export function serveRecordTables(tree: MibTree, recorder: Recorder): void {
  for (const serve of [serveEvents, serveSamples, serveStatistics, serveLosses]) serve(tree, recorder);
}

function serveEvents(tree: MibTree, recorder: Recorder): void {
  const rows = new RecordRows(recorder, Object.keys(EVENT_SOURCES) as RouterEvent['kind'][]);
  tree.table(reportEventTable, {
    rows,
    columns: {
      reportEventTime: rows.column(({ upTimeMs }) => upTimeMs),
      reportEventFamily: rows.column(({ event }) => ('family' in event ? event.family : 'unknown')),
      reportEventSubjectType: rows.column(({ event }) => typeOf(subjectOf(event))),
      reportEventSubject: rows.column(({ event }) => subjectOf(event)?.octets ?? NO_ADDRESS),
      reportEventIfIndex: rows.column(({ event }) => ifIndexOf(event)),
      reportEventState: rows.column(({ event }) => stateOf(event)),
      reportEventCause: rows.column(({ event }) => (event.kind === 'neighbor' ? event.cause : 'unknown')),
      reportEventParameter: rows.column(({ event }) => (event.kind === 'parameter' ? event.name : '')),
      reportEventFrom: rows.column(({ event }) => String(changeOf(event)[0])),
      reportEventTo: rows.column(({ event }) => String(changeOf(event)[1])),
    },
  });
}

function serveSamples(tree: MibTree, recorder: Recorder): void {
  const rows = new RecordRows(recorder, ['sample']);
  tree.table(reportSampleTable, {
    rows,
    columns: {
      reportSampleTime: rows.column(({ upTimeMs }) => upTimeMs),
      reportSampleAbsValue: rows.column(({ event: { value = 0n } }) => (value < 0n ? -value : value)),
      reportSampleStatus: rows.column(({ event: { value } }) =>
        value === undefined ? 'valueNotAvailable' : value < 0n ? 'valueNegative' : 'valuePositive',
      ),
    },
  });
}

function serveStatistics(tree: MibTree, recorder: Recorder): void {
  const rows = new RecordRows(recorder, ['statistics']);
  tree.table(reportStatsTable, {
    rows,
    columns: {
      reportStatsTime: rows.column(({ upTimeMs }) => upTimeMs),
      reportStatsCount: rows.column(({ event }) => event.count),
      reportStatsSum: rows.column(({ event }) => event.sum),
      reportStatsMinimum: rows.column(({ event }) => event.minimum),
      reportStatsMaximum: rows.column(({ event }) => event.maximum),
      reportStatsSumOfSquares: rows.column(({ event }) => event.sumOfSquares),
    },
  });
}

function serveLosses(tree: MibTree, recorder: Recorder): void {
  tree.table(reportLossTable, {
    rows: listedRows(
      reportLossTable,
      () =>
        recorder.rows.flatMap((control) =>
          (control.report?.log.ledger(control.report.kind).lossesAfter(0) ?? []).map((loss) => ({ control, ...loss })),
        ),
      ({ control, subject }) => [control.index, typeOf(subject), subject?.octets ?? NO_ADDRESS],
    ),
    columns: {
      reportLossFrom: ({ control, fromMs }, principal) => (mayRead(control, principal) ? fromMs : undefined),
      reportLossTo: ({ control, toMs }, principal) => (mayRead(control, principal) ? toMs : undefined),
    },
  });
}

function typeOf(address: Address | undefined): Family | 'unknown' {
  return address ? familyOf(address) : 'unknown';
}

function ifIndexOf(event: RouterEvent): number {
  return 'ifIndex' in event ? event.ifIndex : 'toIfIndex' in event ? event.toIfIndex : 0;
}

function stateOf(event: RouterEvent): ValueOf<typeof reportEventState> {
  if ('triggered' in event) return event.triggered ? 'triggered' : 'periodic';
  if ('up' in event) return event.up ? 'up' : 'down';
  return 'state' in event ? event.state : 'none';
}

function changeOf(event: RouterEvent): readonly [from: unknown, to: unknown] {
  switch (event.kind) {
    case 'neighbor':
      return [event.previous, event.state];
    case 'neighborLink':
      return [`${event.fromAddress}%${event.fromIfIndex}`, `${event.toAddress}%${event.toIfIndex}`];
    case 'twoHop':
      return event.up ? ['', event.via] : [event.via, ''];
    case 'twoHopVia':
    case 'parameter':
      return [event.from, event.to];
    default:
      return ['', ''];
  }
}
