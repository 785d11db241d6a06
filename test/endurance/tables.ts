/** Finds the Maps and Sets of this process that grow, private ones too, through the inspector. */
import { Session } from 'node:inspector/promises';
import { inspect, types } from 'node:util';

export type Table = Map<unknown, unknown> | Set<unknown>;

/** Each query collects the garbage first. */
async function liveInstancesOf(classes: readonly string[]): Promise<Table[]> {
  const session = new Session();
  const found: Table[][] = [];
  Reflect.set(globalThis, 'foundTables', found);
  session.connect();
  try {
    for (const name of classes) {
      const { result } = await session.post('Runtime.evaluate', { expression: `${name}.prototype` });
      const { objects } = await session.post('Runtime.queryObjects', { prototypeObjectId: result.objectId as string });
      const functionDeclaration = 'function () { foundTables.push(this); }';
      await session.post('Runtime.callFunctionOn', { objectId: objects.objectId, functionDeclaration });
    }
    return found.flat();
  } finally {
    session.disconnect();
    Reflect.deleteProperty(globalThis, 'foundTables');
  }
}

function sizeOf(table: Table): number {
  // An object can inherit from a Map without being one.
  return types.isMap(table) || types.isSet(table) ? table.size : 0;
}

export class TableWatch {
  readonly #sizes = new WeakMap<Table, number>();
  readonly #isExempt: (table: Table) => boolean;

  constructor(isExempt: (table: Table) => boolean) {
    this.#isExempt = isExempt;
  }

  /** How many there are, and a line for each that has gained `least` entries since the last look. */
  async look(least: number): Promise<{ count: number; grown: string[] }> {
    const tables = await liveInstancesOf(['Map', 'Set']);
    const grown = tables.flatMap((table) => {
      const [before = Infinity, size] = [this.#sizes.get(table), sizeOf(table)];
      this.#sizes.set(table, size);
      if (size - before < least || this.#isExempt(table)) return [];
      return `from ${before} to ${size}, lastly ${inspect([...table].at(-1), { depth: 1, breakLength: Infinity })}`;
    });
    return { count: tables.length, grown };
  }
}
