/** REPORT-MIB: groups and the compliance statement. */
import { branch, compliance, group, readableColumns } from '../define.ts';
import { reportControlTable, reportMemoryLimit, reportMemoryUsed, reportUpTime } from './control.ts';
import { reportEventTable, reportLossTable, reportPageTable, reportSampleTable, reportStatsTable } from './data.ts';
import { reportConformance } from './module.ts';

export const reportCompliances = branch(reportConformance, 1, 'reportCompliances');
export const reportGroups = branch(reportConformance, 2, 'reportGroups');

export const reportControlGroup = group(reportGroups, 1, 'reportControlGroup', 'What is recorded, and at what cost.', [
  reportUpTime,
  reportMemoryLimit,
  reportMemoryUsed,
  ...readableColumns(reportControlTable),
]);

export const reportDataGroup = group(
  reportGroups,
  2,
  'reportDataGroup',
  'The records.',
  readableColumns(reportPageTable, reportEventTable, reportSampleTable, reportStatsTable, reportLossTable),
);

export const reportCompliance = compliance(reportCompliances, 1, 'reportCompliance', 'A router that records.', [
  reportControlGroup,
  reportDataGroup,
]);
