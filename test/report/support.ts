import type { RecorderOptions } from '../../agent/management/report/recorder.ts';
import { serveReportMib } from '../../agent/management/report/serve.ts';
import { seededRandom } from '../../core/random.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import type { Column, MibObject, Oid } from '../../mibs/define.ts';
import { type Advance, advance, FIRST_CURSOR, pageOid, type ReportCursor } from '../../mibs/report/cursor.ts';
import { reportControlTable } from '../../mibs/report/index.ts';
import { MibTree } from '../../snmp/tree/tree.ts';
import { LOCAL_PRINCIPAL, type Principal } from '../../snmp/tree/view.ts';
import { fromSnmpValue, varbindOf } from '../../snmp/typed.ts';

export const ADMIN: Principal = { ...LOCAL_PRINCIPAL, name: 'admin' };

type Columns = typeof reportControlTable.columns;
export type RowValues = { [K in keyof Columns]?: Columns[K] extends Column<infer T> ? T : never };

/** A recorder without a router. Its clock does not start at zero, as a real one does not. */
export function bareRecorder(options: Partial<RecorderOptions> = {}) {
  const clock = new VirtualClock();
  clock.runFor(1234.5);
  const tree = options.tree ?? new MibTree();
  const users = new Map([[ADMIN.name, ADMIN]]);
  const recorder = serveReportMib({
    tree,
    clock,
    startedAtMs: clock.now(),
    boots: 1,
    random: seededRandom(1),
    principalOf: (user) => users.get(user),
    ...options,
  });

  function setRow(index: number, values: RowValues, principal = ADMIN) {
    const columns = Object.keys(values) as (keyof Columns)[];
    const varbinds = columns.map((name) =>
      varbindOf(reportControlTable.columns[name] as Column, [index], values[name]),
    );
    const outcome = tree.set(varbinds, principal);
    return outcome.status === 'noError' ? 'noError' : `${outcome.status} ${columns[outcome.index - 1]}`;
  }

  function column<T>(object: MibObject<T>, under: Oid = [], principal = ADMIN) {
    return tree.walk([...object.oid, ...under], principal).map(({ value }) => fromSnmpValue(object.syntax, value));
  }

  const collect = (cursor?: ReportCursor, log?: number) => collectFrom(tree, cursor, log);
  return { clock, tree, users, recorder, setRow, column, collect };
}

/** Polls as a manager would, until nothing more waits. */
export function collectFrom(tree: MibTree, from: ReportCursor = FIRST_CURSOR, log?: number) {
  const steps: Advance[] = [];
  let [cursor, octets] = [from, 0];
  while (steps.at(-1)?.more ?? true) {
    const page = tree.get(pageOid(cursor, log), ADMIN).value as Uint8Array;
    const step = advance(cursor, page);
    if (step.fault !== undefined) throw new Error(step.fault);
    steps.push(step);
    cursor = step.cursor;
    octets += page.length;
  }
  const [records, losses] = [steps.flatMap((step) => step.records), steps.flatMap((step) => step.losses)];
  return { cursor, steps, octets, records, losses };
}
