/** REPORT-MIB: what is recorded. The control rows follow those of usrHistory (RFC 4502). */
import { InetAddress, InetAddressType, RowStatus, SnmpAdminString } from '../conventions.ts';
import { notAccessible, readCreate, readOnly, scalars, table } from '../define.ts';
import { Counter32, enumeration, Gauge32, ObjectIdentifier, ranged, sized, Unsigned32 } from '../syntax.ts';
import { ReportTime, reportObjects } from './module.ts';

const octets = { units: 'octets' };
const records = { units: 'records' };

export const { reportUpTime, reportMemoryLimit, reportMemoryUsed } = scalars(reportObjects, {
  reportUpTime: readOnly(2, ReportTime, 'The present, on the scale of all times in this module.', {
    units: 'milliseconds',
  }),
  reportMemoryLimit: readOnly(3, Gauge32, 'The most that the records of all rows together can take.', octets),
  reportMemoryUsed: readOnly(4, Gauge32, 'What they take now.', octets),
});

export const reportControlTable = table(reportObjects, 5, 'reportControlTable', {
  description:
    'What the router records. The rows below 100 are its own: they share one log, and cannot be changed. Any other ' +
    'row has a log of its own, which is emptied when the row stops being active. Rows outlast a restart; records do not.',
  row: 'One report. While it is active, only its owner and its status can be set.',
  columns: {
    reportControlIndex: notAccessible(1, ranged(Unsigned32, 1, 65535), 'Numbers the row. Managers use 100 and above.'),
    reportControlType: readCreate(
      2,
      enumeration({ sampled: 1, statistics: 2, history: 3 }),
      'sampled fills reportSampleTable at each interval. statistics fills reportStatsTable once a window. history ' +
        'fills reportEventTable with each event; given a variable, it fills reportSampleTable whenever that has changed.',
    ),
    reportControlSource: readCreate(
      3,
      ObjectIdentifier,
      'An instance of an integer object, or for a history a node under reportEvents. Whoever sets up the row must be ' +
        'allowed to read it, then and at each sample. Its records are hidden from those who are not.',
    ),
    reportControlSampleType: readCreate(
      4,
      enumeration({ absoluteValue: 1, deltaValue: 2 }),
      'Whether a sample is the value, or its growth since the sample before. A counter that wraps makes no spike.',
      { default: 'absoluteValue' },
    ),
    reportControlInterval: readCreate(5, ranged(Unsigned32, 100, 86_400_000), 'How often a variable is read.', {
      units: 'milliseconds',
      default: 10_000,
    }),
    reportControlWindow: readCreate(6, ranged(Unsigned32, 1, 86_400), 'How much one row of statistics covers.', {
      units: 'intervals',
      default: 6,
    }),
    reportControlSubjectType: readCreate(7, InetAddressType, 'The family of reportControlSubject, or unknown.', {
      default: 'unknown',
    }),
    reportControlSubject: readCreate(
      8,
      sized(InetAddress, 0, 4, 16),
      'Narrows a history of neighbors or 2-hop neighbors to this one. Empty for all.',
      { default: new Uint8Array() },
    ),
    reportControlCapacity: readCreate(
      9,
      ranged(Unsigned32, 8192, 2 ** 30),
      'The size of the log. When it is full, old records make room. A row for which the memory is lacking is refused.',
      { ...octets, default: 32_768 },
    ),
    reportControlRecords: readOnly(10, Counter32, 'Records made since the row became active.', records),
    reportControlDropped: readOnly(11, Counter32, 'How many of them have had to make room.', records),
    reportControlUser: readOnly(12, SnmpAdminString, 'The user who last set up the row, and in whose name it reads.'),
    reportControlOwner: readCreate(13, sized(SnmpAdminString, [0, 127]), 'Whom to ask before removing the row.', {
      default: '',
    }),
    reportControlStatus: readCreate(14, RowStatus, 'Adds, suspends or removes the row. It needs a type and a source.'),
  },
  index: (own) => [own.reportControlIndex],
});
export const {
  reportControlIndex,
  reportControlType,
  reportControlSource,
  reportControlSampleType,
  reportControlInterval,
  reportControlWindow,
  reportControlSubjectType,
  reportControlSubject,
  reportControlCapacity,
  reportControlRecords,
  reportControlDropped,
  reportControlUser,
  reportControlOwner,
  reportControlStatus,
} = reportControlTable.columns;
