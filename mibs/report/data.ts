/** REPORT-MIB: the records, as packed pages and as ordinary columns. */
import { InetAddress, InetAddressType, SnmpAdminString } from '../conventions.ts';
import { notAccessible, readOnly, table } from '../define.ts';
import { enumeration, Gauge32, OctetString, ranged, type Syntax, sized, Unsigned32 } from '../syntax.ts';
import { reportControlIndex } from './control.ts';
import { CAUSES, type Cause } from './events.ts';
import { ReportInteger, ReportMagnitude, ReportTime, reportObjects } from './module.ts';
import { MAX_PAGE_OCTETS } from './page.ts';

const time = { units: 'milliseconds' };
const AnyNumber = ranged(Unsigned32, 0, 2 ** 32 - 1);
const recordNumber = notAccessible(1, AnyNumber, 'The number of the record in its log, modulo 2^32.');
const Causes: Syntax<Cause> = enumeration(
  Object.fromEntries(CAUSES.map((cause, position) => [cause, position + 1])) as Record<Cause, number>,
);

export const reportPageTable = table(reportObjects, 1, 'reportPageTable', {
  description:
    'The records, packed to save airtime. A GET may name any run and any number, and is given what follows; if the ' +
    'run is not the present one, it is given the first page. A walk visits each page once.',
  row: 'The page that follows one record.',
  columns: {
    reportPageLog: notAccessible(1, ranged(Unsigned32, 0, 65535), "A manager's row, or 0 for all the router's own."),
    reportPageRun: notAccessible(2, AnyNumber, 'The run that the last page named, or 0.'),
    reportPageAfter: notAccessible(3, AnyNumber, 'The last number that the last page accounted for, modulo 2^32.'),
    reportPageData: readOnly(
      4,
      sized(OctetString, [0, MAX_PAGE_OCTETS]),
      'The run, the boot count, the uptime, how much more waits, what was dropped, and as many records as fit. ' +
        "Meshwarden's docs/report-mib.md gives the layout.",
    ),
  },
  index: (own) => [own.reportPageLog, own.reportPageRun, own.reportPageAfter],
});
export const { reportPageLog, reportPageRun, reportPageAfter, reportPageData } = reportPageTable.columns;

export const reportEventTable = table(reportObjects, 6, 'reportEventTable', {
  description:
    'The records of the history rows. A column that does not apply to an event is zero, empty, unknown or none.',
  row: 'One event.',
  columns: {
    reportEventNumber: recordNumber,
    reportEventTime: readOnly(2, ReportTime, 'When it happened.', time),
    reportEventFamily: readOnly(3, InetAddressType, 'The address family of a message or of a recalculation.'),
    reportEventSubjectType: readOnly(4, InetAddressType, 'The family of reportEventSubject.'),
    reportEventSubject: readOnly(5, InetAddress, 'The neighbor, by originator address if known, or 2-hop neighbor.'),
    reportEventIfIndex: readOnly(6, Unsigned32, 'The interface of a HELLO, of a parameter, or of the new link.'),
    reportEventState: readOnly(
      7,
      enumeration({ none: 1, periodic: 2, triggered: 3, down: 4, asymmetric: 5, symmetric: 6, up: 7 }),
      'Why a message was sent, or what its subject has become.',
    ),
    reportEventCause: readOnly(8, Causes, 'Why a neighbor stopped being symmetric, or went down.'),
    reportEventParameter: readOnly(9, SnmpAdminString, 'The parameter that changed.'),
    reportEventFrom: readOnly(
      10,
      SnmpAdminString,
      'The state, link (address%ifIndex), neighbor on the way, or value, as it was before.',
    ),
    reportEventTo: readOnly(11, SnmpAdminString, 'The same, as it is afterwards.'),
  },
  index: (own) => [reportControlIndex, own.reportEventNumber],
});
export const {
  reportEventNumber,
  reportEventTime,
  reportEventFamily,
  reportEventSubjectType,
  reportEventSubject,
  reportEventIfIndex,
  reportEventState,
  reportEventCause,
  reportEventParameter,
  reportEventFrom,
  reportEventTo,
} = reportEventTable.columns;

export const reportSampleTable = table(reportObjects, 7, 'reportSampleTable', {
  description: 'The records of the sampled rows, and of the histories of variables.',
  row: 'One sample.',
  columns: {
    reportSampleNumber: recordNumber,
    reportSampleTime: readOnly(2, ReportTime, 'When it was taken.', time),
    reportSampleAbsValue: readOnly(3, ReportMagnitude, 'The value or its growth, without the sign.'),
    reportSampleStatus: readOnly(
      4,
      enumeration({ valueNotAvailable: 1, valuePositive: 2, valueNegative: 3 }),
      'The sign; or that the variable could not be read, or had begun anew so that its growth is unknown.',
    ),
  },
  index: (own) => [reportControlIndex, own.reportSampleNumber],
});
export const { reportSampleNumber, reportSampleTime, reportSampleAbsValue, reportSampleStatus } =
  reportSampleTable.columns;

export const reportStatsTable = table(reportObjects, 8, 'reportStatsTable', {
  description: 'The records of the statistics rows.',
  row: 'One window.',
  columns: {
    reportStatsNumber: recordNumber,
    reportStatsTime: readOnly(2, ReportTime, 'When the window ended.', time),
    reportStatsCount: readOnly(3, Gauge32, 'How many of its samples had a value. If none had, the rest is zero.'),
    reportStatsSum: readOnly(4, ReportInteger, 'Their sum.'),
    reportStatsMinimum: readOnly(5, ReportInteger, 'The least of them.'),
    reportStatsMaximum: readOnly(6, ReportInteger, 'The greatest of them.'),
    reportStatsSumOfSquares: readOnly(7, ReportInteger, 'The sum of their squares.'),
  },
  index: (own) => [reportControlIndex, own.reportStatsNumber],
});
export const {
  reportStatsNumber,
  reportStatsTime,
  reportStatsCount,
  reportStatsSum,
  reportStatsMinimum,
  reportStatsMaximum,
  reportStatsSumOfSquares,
} = reportStatsTable.columns;

export const reportLossTable = table(reportObjects, 9, 'reportLossTable', {
  description: 'The times for which records have had to make room. Outside them, no record means no event.',
  row: 'What one row has lost about one subject.',
  columns: {
    reportLossSubjectType: notAccessible(1, InetAddressType, 'The family of reportLossSubject.'),
    reportLossSubject: notAccessible(
      2,
      sized(InetAddress, 0, 4, 16),
      'The neighbor that the records named or came through; for reportTwoHopViaChanges, the 2-hop neighbor. Empty ' +
        'if they may have been about anyone.',
    ),
    reportLossFrom: readOnly(3, ReportTime, 'The time of the oldest record that is gone.', time),
    reportLossTo: readOnly(4, ReportTime, 'The time of the newest.', time),
  },
  index: (own) => [reportControlIndex, own.reportLossSubjectType, own.reportLossSubject],
});
export const { reportLossSubjectType, reportLossSubject, reportLossFrom, reportLossTo } = reportLossTable.columns;
