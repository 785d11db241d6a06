import { reportMemoryLimit, reportMemoryUsed, reportUpTime } from '../../../mibs/report/index.ts';
import { serveControlTable } from './control-table.ts';
import { servePageTable } from './page-table.ts';
import { serveRecordTables } from './record-tables.ts';
import { MANAGER_LOG_OCTETS, Recorder, type RecorderOptions } from './recorder.ts';

/** Starts a recorder, and adds all of REPORT-MIB to the tree. */
export function serveReportMib(options: RecorderOptions): Recorder {
  const { tree } = options;
  const recorder = new Recorder(options);
  tree.scalar(reportUpTime, () => recorder.upTimeMs);
  tree.scalar(reportMemoryLimit, () => recorder.log.capacity + MANAGER_LOG_OCTETS);
  tree.scalar(reportMemoryUsed, () => recorder.memoryUsed);
  serveControlTable(tree, recorder);
  servePageTable(tree, recorder);
  serveRecordTables(tree, recorder);
  return recorder;
}
