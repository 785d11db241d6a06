/** Writes a module's definitions as SMIv2 text (RFC 2578, 2579 and 2580). */
import type { MibModule } from '../catalog.ts';
import type { Compliance, Definition, Group, MibObject, ModuleIdentity, Node, Syntax, Table } from '../define.ts';
import { braced, clauses, defaultText, quoted, typeText, wrapped } from './clauses.ts';

const SMI = 'SNMPv2-SMI';
const CONF = 'SNMPv2-CONF';

export function moduleText(module: MibModule): string {
  return new ModuleWriter(module).write();
}

class ModuleWriter {
  readonly #module: MibModule;
  readonly #imports = new Map<string, Set<string>>();

  constructor(module: MibModule) {
    this.#module = module;
  }

  write(): string {
    const { name, conventions, definitions } = this.#module;
    const sorted = definitions.toSorted((a, b) => sortKey(a).localeCompare(sortKey(b)));
    const body = [
      ...sorted.filter(({ kind }) => kind === 'module').map((identity) => this.#definition(identity)),
      ...conventions.map((syntax) => this.#convention(syntax)),
      ...sorted.filter(({ kind }) => kind !== 'module').map((definition) => this.#definition(definition)),
    ];
    const imports = [...this.#imports].map(
      ([from, names]) => `${wrapped([...names].join(', '))}\n            FROM ${from}`,
    );
    return `${[`${name} DEFINITIONS ::= BEGIN`, `IMPORTS\n${imports.join('\n')};`, ...body, 'END'].join('\n\n')}\n`;
  }

  #definition(definition: Definition): string {
    switch (definition.kind) {
      case 'module':
        return this.#identity(definition);
      case 'branch':
        return `${definition.name} OBJECT IDENTIFIER ::= ${this.#place(definition)}`;
      case 'scalar':
      case 'column':
        return this.#object(definition);
      case 'table':
        return this.#table(definition);
      case 'notification':
        return this.#macro(definition, 'NOTIFICATION-TYPE', SMI, {
          OBJECTS: definition.objects.length > 0 ? this.#list(definition.objects) : undefined,
          ...described(definition),
        });
      case 'group':
        return this.#group(definition);
      case 'compliance':
        return this.#compliance(definition);
    }
  }

  #identity(identity: ModuleIdentity): string {
    const head = clauses({
      'LAST-UPDATED': `"${identity.lastUpdated}"`,
      ORGANIZATION: '"Meshwarden"',
      'CONTACT-INFO': quoted('See the README of the meshwarden package.'),
      DESCRIPTION: quoted(identity.description),
    });
    const revision = clauses({ REVISION: `"${identity.lastUpdated}"`, DESCRIPTION: quoted('The version in use.') });
    const macro = this.#use({ name: 'MODULE-IDENTITY', module: SMI });
    return `${identity.name} ${macro}\n${head}\n${revision}\n    ::= ${this.#place(identity)}`;
  }

  #convention({ name, convention }: Syntax): string {
    if (!convention) throw new Error(`${name} is not a textual convention`);
    const body = clauses({
      'DISPLAY-HINT': convention.displayHint && `"${convention.displayHint}"`,
      ...described(convention),
      SYNTAX: this.#type(convention.syntax),
    });
    return `${name} ::= ${this.#use({ name: 'TEXTUAL-CONVENTION', module: 'SNMPv2-TC' })}\n${body}`;
  }

  #object(object: MibObject): string {
    return this.#macro(object, 'OBJECT-TYPE', SMI, {
      SYNTAX: this.#type(object.syntax),
      UNITS: object.units && `"${object.units}"`,
      'MAX-ACCESS': object.access,
      ...described(object),
      DEFVAL: object.default === undefined ? undefined : `{ ${defaultText(object)} }`,
    });
  }

  #table(table: Table): string {
    const { entry, augments } = table;
    const type = entry.name.charAt(0).toUpperCase() + entry.name.slice(1);
    const columns = Object.values(table.columns);
    const hidden = { 'MAX-ACCESS': 'not-accessible' };
    const indexing = augments ? { AUGMENTS: this.#list([augments.entry]) } : { INDEX: this.#list(table.index) };
    return [
      this.#macro(table, 'OBJECT-TYPE', SMI, { SYNTAX: `SEQUENCE OF ${type}`, ...hidden, ...described(table) }),
      this.#macro(entry, 'OBJECT-TYPE', SMI, { SYNTAX: type, ...hidden, ...described(entry), ...indexing }),
      `${type} ::= SEQUENCE {\n${columns.map(({ name, syntax }) => `    ${name} ${syntax.name}`).join(',\n')}\n}`,
      ...columns.map((column) => this.#object(column)),
    ].join('\n\n');
  }

  #group(group: Group): string {
    const members = this.#list(group.members);
    return group.members[0]?.kind === 'notification'
      ? this.#macro(group, 'NOTIFICATION-GROUP', CONF, { NOTIFICATIONS: members, ...described(group) })
      : this.#macro(group, 'OBJECT-GROUP', CONF, { OBJECTS: members, ...described(group) });
  }

  #compliance(compliance: Compliance): string {
    return this.#macro(compliance, 'MODULE-COMPLIANCE', CONF, {
      ...described(compliance),
      MODULE: '-- this module',
      'MANDATORY-GROUPS': this.#list(compliance.groups),
    });
  }

  #macro(node: Node, name: string, module: string, values: Parameters<typeof clauses>[0]): string {
    return `${node.name} ${this.#use({ name, module })}\n${clauses(values)}\n    ::= ${this.#place(node)}`;
  }

  #place({ name, oid, parent }: Node): string {
    if (!parent) throw new Error(`${name} has no parent`);
    return `{ ${this.#use(parent)} ${oid.slice(parent.oid.length).join(' ')} }`;
  }

  #type(syntax: Syntax): string {
    this.#use(syntax);
    return typeText(syntax);
  }

  #list(nodes: readonly Node[]): string {
    return braced(nodes.map((node) => this.#use(node)));
  }

  /** The name, imported if it is another module's. */
  #use({ name, module }: { readonly name: string; readonly module?: string }): string {
    if (module && module !== this.#module.name) {
      this.#imports.set(module, (this.#imports.get(module) ?? new Set<string>()).add(name));
    }
    return name;
  }
}

function described(item: { description: string; status?: string }): Record<string, string> {
  return { STATUS: item.status ?? 'current', DESCRIPTION: quoted(item.description) };
}

function sortKey({ oid }: Node): string {
  return oid.map((arc) => String(arc).padStart(10, '0')).join('');
}
