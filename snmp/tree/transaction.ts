/** One SetRequest, in the two phases of RFC 3416 §4.2.5. */
import { isWritable } from '../../mibs/define.ts';
import { faultOf } from '../../mibs/syntax.ts';
import { formatOid, type Oid, startsWith } from '../oid.ts';
import type { ErrorStatus, Varbind } from '../value.ts';
import { type Drafted, SetRefusal, type SetRequest, type Undo } from './binding.ts';
import { type Leaf, type Owner, rowsOf } from './leaf.ts';
import { isRowStatus } from './row-status.ts';
import type { Principal } from './view.ts';

export interface SetOutcome {
  readonly status: ErrorStatus;
  /** Counted from 1; zero if no varbind is at fault. */
  readonly index: number;
}

export interface SetContext {
  readonly request: number;
  leafOf(oid: Oid): Leaf | undefined;
  persist(): void;
  /** Hears of what a provider threw, other than a refusal. */
  onFault(error: unknown): void;
}

interface RowWrite {
  readonly owner: Owner;
  readonly index: Oid;
  readonly cells: Map<Leaf, unknown>;
  position: number;
}

/** Work for later, with the error-index that its failure gets. */
interface Step<T> {
  readonly position: number;
  readonly run: () => T;
}

export class Transaction implements SetRequest {
  readonly principal: Principal;
  readonly #varbinds: readonly Varbind[];
  readonly #context: SetContext;
  readonly #drafts = new Map<Drafted<unknown>, unknown>();
  readonly #checks: Step<void>[] = [];
  readonly #commits: Step<Undo>[] = [];
  #position = 0;

  constructor(varbinds: readonly Varbind[], principal: Principal, context: SetContext) {
    this.#varbinds = varbinds;
    this.principal = principal;
    this.#context = context;
  }

  onCommit(commit: () => Undo): void {
    this.#commits.push({ position: this.#position, run: commit });
  }

  draft<D>(state: Drafted<D>): D {
    if (!this.#drafts.has(state)) {
      const draft = state.begin(this);
      this.#drafts.set(state, draft);
      this.#checks.push({ position: this.#position, run: () => state.check?.(draft, this) });
      this.onCommit(() => state.commit(draft, this));
    }
    return this.#drafts.get(state) as D;
  }

  run(): SetOutcome {
    try {
      for (const { owner, index, cells, position } of this.#groupByRow()) {
        this.#position = position;
        rowsOf(owner, this.#context.request);
        owner.write?.(index, cells, this);
      }
      for (const check of this.#checks) this.#take(check);
    } catch (error) {
      if (error instanceof SetRefusal) return { status: error.status, index: this.#positionOf(error) };
      this.#context.onFault(error);
      return { status: 'genErr', index: this.#position };
    }
    return this.#commit();
  }

  #groupByRow(): Iterable<RowWrite> {
    const writes = new Map<string, RowWrite>();
    const owners: Owner[] = [];
    for (const varbind of this.#varbinds) {
      const position = ++this.#position;
      const { leaf, index, value } = this.#validate(varbind);
      if (!owners.includes(leaf.owner)) owners.push(leaf.owner);
      const key = `${owners.indexOf(leaf.owner)}/${formatOid(index)}`;
      const write = writes.get(key) ?? { owner: leaf.owner, index, cells: new Map(), position };
      writes.set(key, write);
      write.cells.set(leaf, value);
      if (isRowStatus(leaf.object)) write.position = position;
    }
    return writes.values();
  }

  #validate({ oid, value }: Varbind): { leaf: Leaf; index: Oid; value: unknown } {
    if (!this.principal.writeView.contains(oid)) throw new SetRefusal('noAccess'); // (1)
    const leaf = this.#context.leafOf(oid);
    if (!leaf?.owner.write || !isWritable(leaf.object)) throw new SetRefusal('notWritable'); // (2)
    if (value.type !== leaf.type || value.value === undefined) throw new SetRefusal('wrongType'); // (3)
    const fault = faultOf(leaf.object.syntax, value.value);
    if (fault) throw new SetRefusal(fault); // (4), (6)
    const decoded = leaf.object.syntax.decode(value.value);
    if (isRowStatus(leaf.object) && decoded === 'notReady') throw new SetRefusal('wrongValue');
    const index = oid.slice(leaf.oid.length);
    if (!leaf.owner.isIndex(index)) throw new SetRefusal('noCreation'); // (7)
    return { leaf, index, value: decoded };
  }

  #commit(): SetOutcome {
    const undos: Undo[] = [];
    try {
      for (const commit of this.#commits) undos.push(this.#take(commit));
      this.#position = 1;
      if (undos.length > 0) this.#context.persist();
      return { status: 'noError', index: 0 };
    } catch (error) {
      this.#context.onFault(error);
    }
    let outcome: SetOutcome = { status: 'commitFailed', index: this.#position };
    for (const undo of undos.reverse()) {
      try {
        undo();
      } catch (error) {
        this.#context.onFault(error);
        outcome = { status: 'undoFailed', index: 0 };
      }
    }
    return outcome;
  }

  #take<T>(step: Step<T>): T {
    this.#position = step.position;
    return step.run();
  }

  /** When several rows have the blamed column, the one that is being written comes first. */
  #positionOf({ blame }: SetRefusal): number {
    const current = this.#varbinds[this.#position - 1]?.oid ?? [];
    const index = current.slice(this.#context.leafOf(current)?.oid.length);
    const find = (prefixes: readonly Oid[]): number =>
      this.#varbinds.findIndex(({ oid }) => prefixes.some((prefix) => startsWith(oid, prefix))) + 1;
    return find(blame.map((prefix) => prefix.concat(index))) || find(blame) || this.#position;
  }
}
