/** reportPageTable. Every run and number names a page, so the rows are made as they are asked for. */
import type { Oid } from '../../../mibs/define.ts';
import { ROUTER_LOG } from '../../../mibs/report/cursor.ts';
import { reportPageTable } from '../../../mibs/report/index.ts';
import { encodePage } from '../../../mibs/report/page.ts';
import { compareOids } from '../../../snmp/oid.ts';
import type { IndexedRow } from '../../../snmp/tree/rows.ts';
import type { MibTree } from '../../../snmp/tree/tree.ts';
import type { Log } from './log.ts';
import { LAP, lapStartOf, mayRead } from './record-rows.ts';
import type { ControlRow, Recorder } from './recorder.ts';

interface PageRow {
  readonly log: Log;
  readonly after: number;
  /** None for the router's own log. */
  readonly control?: ControlRow;
}

export function servePageTable(tree: MibTree, recorder: Recorder): void {
  function pack({ log, after }: PageRow): ReturnType<typeof encodePage> {
    const heading = { run: log.run, boots: recorder.boots, upTimeMs: recorder.upTimeMs, after, last: log.last };
    return encodePage(heading, log.lossesAfter(after), log.recordsAfter(after));
  }

  function get(index: Oid): PageRow | undefined {
    if (index.length !== 3) return undefined;
    const [number, run, after] = index as [number, number, number];
    const control = recorder.managerRows.get(number);
    const log = number === ROUTER_LOG ? recorder.log : control?.report?.log;
    return log && { log, control, after: run === log.run ? unwrapped(after, log) : 0 };
  }

  /** A walk goes from each page to the one that follows it. */
  function nextInLog(number: number, from: Oid): IndexedRow<PageRow> | undefined {
    const first = get([number, 0, 0]);
    if (!first) return undefined;
    const { log } = first;
    const base = lapStartOf(log);
    if (compareOids(from, [number, log.run, 0]) < 0)
      return { index: [number, log.run, 0], row: { ...first, after: base } };
    const after = base + (from[2] ?? 0);
    if (from[0] !== number || from[1] !== log.run || after >= log.last) return undefined;
    const { through } = pack({ log, after });
    return through < log.last
      ? { index: [number, log.run, through - base], row: { ...first, after: through } }
      : undefined;
  }

  function next(after: Oid): IndexedRow<PageRow> | undefined {
    for (const number of [ROUTER_LOG, ...recorder.managerRows.keys()].sort((a, b) => a - b)) {
      const entry = nextInLog(number, after);
      if (entry) return entry;
    }
    return undefined;
  }

  tree.table(reportPageTable, {
    rows: { get, next },
    columns: {
      reportPageData: (row, principal) =>
        !row.control || mayRead(row.control, principal) ? pack(row).octets : undefined,
    },
  });
}

/** The latest number that ends in these 32 bits. A number that the log has not reached is of some other run. */
function unwrapped(low: number, log: Log): number {
  const number = lapStartOf(log) + low;
  return number <= log.last ? number : Math.max(0, number - LAP);
}
