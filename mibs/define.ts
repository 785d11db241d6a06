/**
 * How a MIB module is defined. Each definition is plain data that knows its OID, its module and its syntax; the agent,
 * the NMS and the module text all work from it. A module is a file or folder that exports its definitions by name.
 */
import type { Oid, Syntax } from './syntax.ts';

export type { BaseType, Oid, Range, RawValue, Syntax, ValueOf } from './syntax.ts';

export type Access = 'not-accessible' | 'accessible-for-notify' | 'read-only' | 'read-write' | 'read-create';
export type Status = 'current' | 'deprecated';

/** A named place in the OID tree. */
export interface Node {
  readonly name: string;
  readonly module: string;
  readonly oid: Oid;
  /** The nearest named node above. Only the roots from SNMPv2-SMI have none. */
  readonly parent?: Node;
}

export interface Branch extends Node {
  readonly kind: 'branch';
}

interface Described extends Node {
  readonly description: string;
}

export interface ModuleIdentity extends Described {
  readonly kind: 'module';
  /** As in module text: `201607120000Z`. */
  readonly lastUpdated: string;
}

interface Properties<T> {
  readonly units?: string;
  readonly default?: T;
}

export interface ObjectSpec<T = unknown, A extends Access = Access> extends Properties<T> {
  readonly arc: number;
  readonly syntax: Syntax<T>;
  readonly access: A;
  readonly description: string;
}

/** Its one instance is at `[...oid, 0]`. */
export interface Scalar<T = unknown, A extends Access = Access> extends Node, ObjectSpec<T, A> {
  readonly kind: 'scalar';
}

export interface Column<T = unknown, A extends Access = Access> extends Node, ObjectSpec<T, A> {
  readonly kind: 'column';
}

export type MibObject<T = unknown> = Scalar<T> | Column<T>;
export type Columns = Readonly<Record<string, Column>>;

export interface Table<C extends Columns = Columns, I extends readonly Column[] = readonly Column[]> extends Described {
  readonly kind: 'table';
  readonly entry: Described;
  /** By name, in OID order; those that are not accessible too. */
  readonly columns: C;
  /** They may be columns of another table. */
  readonly index: I;
  readonly augments?: Table;
}

export interface Notification<O extends readonly MibObject[] = readonly MibObject[]> extends Described {
  readonly kind: 'notification';
  readonly objects: O;
}

export interface Group extends Described {
  readonly kind: 'group';
  readonly status: Status;
  readonly members: readonly MibObject[] | readonly Notification[];
}

export interface Compliance extends Described {
  readonly kind: 'compliance';
  readonly status: Status;
  readonly groups: readonly Group[];
}

export type Definition = ModuleIdentity | Branch | Scalar | Column | Table | Notification | Group | Compliance;

export const mib2: Node = { name: 'mib-2', module: 'SNMPv2-SMI', oid: [1, 3, 6, 1, 2, 1] };
export const experimental: Node = { name: 'experimental', module: 'SNMPv2-SMI', oid: [1, 3, 6, 1, 3] };
export const snmpModules: Node = { name: 'snmpModules', module: 'SNMPv2-SMI', oid: [1, 3, 6, 1, 6, 3] };

function below(parent: Node, arcs: number | Oid, name: string): Node {
  return { name, module: parent.module, oid: parent.oid.concat(arcs), parent };
}

/** Everything that is defined below it belongs to `module`. */
export function moduleIdentity(
  parent: Node,
  arcs: number | Oid,
  name: string,
  about: Pick<ModuleIdentity, 'module' | 'lastUpdated' | 'description'>,
): ModuleIdentity {
  return { kind: 'module', ...below(parent, arcs, name), ...about };
}

/** `module` is for a branch that lies outside its module's identity. */
export function branch(parent: Node, arcs: number | Oid, name: string, module: string = parent.module): Branch {
  return { kind: 'branch', ...below(parent, arcs, name), module };
}

type Specify<A extends Access> = <T>(
  arc: number,
  syntax: Syntax<T>,
  description: string,
  properties?: Properties<NoInfer<T>>,
) => ObjectSpec<T, A>;

function withAccess<A extends Access>(access: A): Specify<A> {
  return (arc, syntax, description, properties) => ({ arc, syntax, access, description, ...properties });
}

export const notAccessible = withAccess('not-accessible');
export const forNotify = withAccess('accessible-for-notify');
export const readOnly = withAccess('read-only');
export const readWrite = withAccess('read-write');
export const readCreate = withAccess('read-create');

type Specs = Readonly<Record<string, ObjectSpec>>;
type ScalarsOf<S> = { readonly [K in keyof S]: S[K] extends ObjectSpec<infer T, infer A> ? Scalar<T, A> : never };
type ColumnsOf<S> = { readonly [K in keyof S]: S[K] extends ObjectSpec<infer T, infer A> ? Column<T, A> : never };

function place(kind: MibObject['kind'], parent: Node, specs: Specs): unknown {
  return Object.fromEntries(
    Object.entries(specs).map(([name, spec]) => [name, { kind, ...below(parent, spec.arc, name), ...spec }]),
  );
}

export function scalars<S extends Specs>(parent: Node, specs: S): ScalarsOf<S> {
  return place('scalar', parent, specs) as ScalarsOf<S>;
}

type TableSpec<S, I extends readonly Column[]> = {
  readonly description: string;
  /** What one row stands for. */
  readonly row: string;
  readonly columns: S;
} & ({ readonly index: (own: ColumnsOf<S>) => I } | { readonly augments: Table<Columns, I> });

/** `name` ends in `Table`; the entry's name ends in `Entry` instead. */
export function table<S extends Specs, const I extends readonly Column[]>(
  parent: Node,
  arc: number,
  name: `${string}Table`,
  spec: TableSpec<S, I>,
): Table<ColumnsOf<S>, I> {
  const node = below(parent, arc, name);
  const entry = { ...below(node, 1, name.replace(/Table$/, 'Entry')), description: spec.row };
  const columns = place('column', entry, spec.columns) as ColumnsOf<S>;
  const indexing =
    'index' in spec ? { index: spec.index(columns) } : { index: spec.augments.index, augments: spec.augments };
  return { kind: 'table', ...node, description: spec.description, entry, columns, ...indexing };
}

export function notification<const O extends readonly MibObject[]>(
  parent: Node,
  arc: number,
  name: string,
  objects: O,
  description: string,
): Notification<O> {
  return { kind: 'notification', ...below(parent, arc, name), objects, description };
}

export function group(
  parent: Node,
  arc: number,
  name: string,
  description: string,
  members: Group['members'],
  status: Status = 'current',
): Group {
  return { kind: 'group', ...below(parent, arc, name), description, members, status };
}

export function compliance(
  parent: Node,
  arc: number,
  name: string,
  description: string,
  groups: readonly Group[],
  status: Status = 'current',
): Compliance {
  return { kind: 'compliance', ...below(parent, arc, name), description, groups, status };
}

export function isReadable({ access }: MibObject): boolean {
  return access === 'read-only' || access === 'read-write' || access === 'read-create';
}

export function isWritable({ access }: MibObject): boolean {
  return access === 'read-write' || access === 'read-create';
}

export function readableColumns(...tables: Table[]): Column[] {
  return tables.flatMap(({ columns }) => Object.values(columns).filter(isReadable));
}

/** The OID of a scalar's one instance. */
export function instanceOf(scalar: Scalar): Oid {
  return [...scalar.oid, 0];
}
