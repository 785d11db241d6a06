/**
 * Reads a YAML file against a schema made of the fields in config-fields.ts. An error names the line, the key and the
 * fix. YAML's guessing of types is off: a field sees the text as typed, so `name: no` and `key: 0123` stay text.
 */
import { dirname } from 'node:path';
import {
  CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
  type YAMLError,
} from 'yaml';
import { InputError } from './errors.ts';
import { readTextFile } from './text.ts';

const MAX_FILE_BYTES = 2 ** 20;
/** A file of nothing but brackets would keep the parser busy, and each reference is looked up in the whole file. */
const MOST_TOKENS = 100_000;
const MOST_REFERENCES = 200;

/** Turns one value of the file into a `T`, or calls `node.fail`. */
export type Field<T> = (node: ConfigNode) => T;

interface Source {
  readonly path: string;
  readonly document: Document;
  readonly lines: LineCounter;
}

/** One value in the file, or the place where it is missing. */
export class ConfigNode {
  /** `snmp.users[0].name`; empty for the whole file. */
  readonly key: string;
  readonly #source: Source;
  readonly #value: unknown;
  readonly #offset: number | undefined;

  constructor(source: Source, key: string, value: unknown, offset: number | undefined) {
    this.key = key;
    this.#source = source;
    this.#value = isAlias(value) ? value.resolve(source.document) : value;
    this.#offset = offset;
    if (isAlias(value) && !this.#value) this.fail('begins with *, which YAML reads as a reference; put it in quotes');
    if (isScalar(value) && value.anchor && this.isAbsent) {
      this.fail('begins with &, which YAML reads as a label; put it in quotes');
    }
  }

  /** The folder of the file, which relative paths start from. */
  get folder(): string {
    return dirname(this.#source.path);
  }

  /** Whether the key is left out, or has nothing after it. */
  get isAbsent(): boolean {
    const value = this.#value;
    if (isScalar(value)) return value.type === 'PLAIN' && /^(|~|null|Null|NULL)$/.test(String(value.value ?? ''));
    return value === undefined || value === null;
  }

  /** Whether it holds "key: value" pairs. */
  get isGroup(): boolean {
    return isMap(this.#value);
  }

  /** `problem` continues a sentence that begins with the key. */
  fail(problem: string): never {
    const line = this.#offset === undefined ? '' : `line ${this.#source.lines.linePos(this.#offset).line}: `;
    throw new InputError(`${this.#source.path}: ${line}${this.key || 'the file'} ${problem}`);
  }

  /** The text of a single value. `expected` says what to write there: "a duration such as 60s". */
  text(expected: string): string {
    if (this.isAbsent) this.fail(`is missing; set it to ${expected}`);
    if (!isScalar(this.#value)) {
      this.fail(`must be ${expected}, not a ${isSeq(this.#value) ? 'list' : 'group of settings'}`);
    }
    return String(this.#value.value);
  }

  /** A single value counts as a list of one. */
  items(): ConfigNode[] {
    if (!isSeq(this.#value)) return this.isAbsent ? [] : [this];
    return this.#value.items.map(
      (item, index) => new ConfigNode(this.#source, `${this.key}[${index}]`, item, offsetOf(item) ?? this.#offset),
    );
  }

  /** The keys that are present, with their values. */
  entries(): Map<string, ConfigNode> {
    const entries = new Map<string, ConfigNode>();
    if (this.isAbsent) return entries;
    if (!isMap(this.#value)) this.fail('must be a group of settings, each written as "key: value"');
    for (const { key, value } of this.#value.items) {
      const name = isScalar(key) ? String(key.value ?? '') : '';
      // What is not shaped like a key may be a secret, so it is not repeated.
      if (!/^[\p{L}_][\p{L}\d_. -]{0,40}$/u.test(name) || value === null) {
        new ConfigNode(this.#source, this.key, undefined, offsetOf(key) ?? this.#offset).fail(
          'holds something that is not "key: value"; put a space after the colon, and quotes around a value with a comma',
        );
      }
      const entry = new ConfigNode(this.#source, this.#keyOf(name), value, offsetOf(key));
      if (entries.has(name)) entry.fail('is set twice; remove one');
      entries.set(name, entry);
    }
    return entries;
  }

  /** Stands for a key that this group lacks. */
  absent(name: string): ConfigNode {
    return new ConfigNode(this.#source, this.#keyOf(name), undefined, this.#offset);
  }

  #keyOf(name: string): string {
    return this.key ? `${this.key}.${name}` : name;
  }
}

export function readConfigFile<T>(path: string, schema: Field<T>): T {
  return parseConfig(readTextFile(path, { maxBytes: MAX_FILE_BYTES }), path, schema);
}

/** `path` names the text in errors, and is where its relative paths start. */
export function parseConfig<T>(text: string, path: string, schema: Field<T>): T {
  const lines = new LineCounter();
  // Text copied from a web page has no-break spaces where it shows indentation or the space after a colon.
  const plain = text.replace(/^[ \u00a0]*(-[ \u00a0]+)?(\w+:[ \u00a0]+)?/gm, (start) =>
    start.replaceAll('\u00a0', ' '),
  );
  if (/^\s*```/.test(plain)) throw new InputError(`${path}: line 1: remove the \`\`\` lines around the settings`);
  checkEffort(plain, path);
  const document = parseDocument(plain, {
    schema: 'failsafe',
    lineCounter: lines,
    uniqueKeys: false,
    prettyErrors: false,
  });
  const fault = document.errors[0] ?? document.warnings[0];
  if (fault) throw new InputError(`${path}: line ${lines.linePos(fault.pos[0]).line}: ${describeFault(fault)}`);
  const root = new ConfigNode({ path, document, lines }, '', document.contents, undefined);
  if (root.isAbsent) root.fail('is empty');
  return schema(root);
}

function checkEffort(text: string, path: string): void {
  let [tokens, references] = [0, 0];
  for (const token of new Lexer().lex(text)) {
    const type = CST.tokenType(token);
    if (type === 'space' || type === 'newline' || type === 'comment' || type === 'scalar') continue;
    if (++tokens > MOST_TOKENS) {
      throw new InputError(`${path}: has more keys, values and signs than the limit of ${MOST_TOKENS}`);
    }
    if (type === 'alias' && ++references > MOST_REFERENCES) {
      throw new InputError(`${path}: has more references (*name) than the limit of ${MOST_REFERENCES}`);
    }
  }
}

function offsetOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}

/** The parser's own messages quote the file, which holds secrets. */
function describeFault({ code }: YAMLError): string {
  switch (code) {
    case 'TAB_AS_INDENT':
      return 'indent with spaces, not tabs';
    case 'MULTIPLE_DOCS':
      return 'a second YAML document begins here; remove the ---';
    case 'BAD_DQ_ESCAPE':
      return 'a backslash in double quotes begins an escape; use single quotes';
    case 'MISSING_CHAR':
      return 'a closing quote or bracket, a comma or a colon is missing here or just above';
    case 'BAD_INDENT':
      return 'the indentation does not match the lines above, or a bracket above is not closed';
    case 'BLOCK_AS_IMPLICIT_KEY':
    case 'MULTILINE_IMPLICIT_KEY':
      return 'expected one "key: value" on a line; check the indentation and the space after the colon, and quote a value that holds ": "';
    default:
      return 'not valid YAML; check the indentation, and put quotes around a value that begins with a sign such as [ ! @ or %';
  }
}
