/** JSON whose faults name their place: a line and column for syntax, a path for content. */
import { printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../../core/errors.ts';
import { placeIn, quote } from '../../core/text.ts';

const SYNTAX_FAULTS: Readonly<Record<string, string>> = {
  PropertyNameExpected: 'expected a name in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected ":"',
  CommaExpected: 'expected ","',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'more text follows the document',
  InvalidCommentToken: 'JSON has no comments',
  InvalidNumberFormat: 'a malformed number',
  UnexpectedEndOfNumber: 'a malformed number',
  UnexpectedEndOfString: 'a string has no closing quote',
  InvalidUnicode: 'a malformed \\u escape',
  InvalidEscapeCharacter: 'an unknown escape after a backslash',
  InvalidCharacter: 'a control character in a string',
};

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function parseJson(text: string): Json {
  if (text.trim() === '') throw new InputError('is empty');
  try {
    return new Json(JSON.parse(text), '');
  } catch {
    throw new InputError(describeSyntaxFault(text));
  }
}

/** JSON.parse is fast but does not always say where it stopped, so a second parser finds the place. */
function describeSyntaxFault(text: string): string {
  if (text.trimStart().startsWith('<')) return 'line 1: is HTML or XML, not JSON (a saved error page?)';
  const end = text.trimEnd().length;
  const onError = (code: Parameters<typeof printParseErrorCode>[0], offset: number, length: number): never => {
    const name = printParseErrorCode(code);
    const isCutOff = offset >= end || (offset + length >= end && name.startsWith('UnexpectedEnd'));
    const cause = SYNTAX_FAULTS[name] ?? `unexpected ${quote(text.slice(offset, offset + length))}`;
    throw new InputError(
      `${placeIn(text, Math.min(offset, end))}: not valid JSON: ${isCutOff ? 'the file ends too early' : cause}`,
    );
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (error instanceof InputError) return error.message;
    if (error instanceof RangeError) return 'not valid JSON: nested too deeply';
    throw error;
  }
  return 'not valid JSON';
}

/** A value and its path from the top of the document. Null counts as absent, as exporters use it. */
export class Json {
  readonly value: unknown;
  readonly path: string;

  constructor(value: unknown, path: string) {
    this.value = value ?? undefined;
    this.path = path;
  }

  get isPresent(): boolean {
    return this.value !== undefined;
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  get isObject(): boolean {
    return typeof this.value === 'object' && !this.isList;
  }

  /** Absent unless this is an object with that member. */
  get(key: string): Json {
    const members = (this.isObject ? this.value : {}) as Record<string, unknown>;
    const step = /^\w+$/.test(key) ? `${this.path && '.'}${key}` : `[${quote(key)}]`;
    return new Json(Object.hasOwn(members, key) ? members[key] : undefined, this.path + step);
  }

  /** The first of these members that is present. */
  getAny(key: string, ...others: string[]): Json {
    return [key, ...others].map((name) => this.get(name)).find((member) => member.isPresent) ?? this.get(key);
  }

  members(): Json[] {
    return this.isObject ? Object.keys(this.value as object).map((key) => this.get(key)) : [];
  }

  /** Lazy, so that a reader can give up on a huge list early. */
  *items(): Generator<Json> {
    if (!Array.isArray(this.value)) throw this.unexpected('a list');
    for (const [index, item] of this.value.entries()) yield new Json(item, `${this.path}[${index}]`);
  }

  *objects(): Generator<Json> {
    for (const item of this.items()) {
      if (!item.isObject) throw item.unexpected('an object');
      yield item;
    }
  }

  /** 7 and "7" are the same id. */
  id(): string {
    const id = Number.isSafeInteger(this.value) || typeof this.value === 'string' ? this.text() : undefined;
    if (id === undefined) throw this.unexpected('an id (text or a whole number)');
    return id;
  }

  /** Undefined unless this is a number, or text with something in it. */
  text(): string | undefined {
    if (typeof this.value === 'number') return String(this.value);
    return typeof this.value === 'string' && this.value.trim() !== '' ? this.value : undefined;
  }

  /** Undefined unless this is a finite number, in quotes or not. */
  tryNumber(): number | undefined {
    const value = typeof this.value === 'string' && DECIMAL.test(this.value.trim()) ? Number(this.value) : this.value;
    return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
  }

  /** Undefined if absent. */
  numberUpTo(greatest: number): number | undefined {
    if (!this.isPresent) return undefined;
    const value = this.tryNumber();
    if (value !== undefined && value >= 0 && value <= greatest) return value;
    throw this.unexpected(greatest === Infinity ? 'a number of 0 or more' : `a number from 0 to ${greatest}`);
  }

  unexpected(wanted: string): InputError {
    return new InputError(`${this.path || 'top level'}: expected ${wanted}, found ${this.#describe()}`);
  }

  #describe(): string {
    if (!this.isPresent) return 'nothing';
    if (typeof this.value === 'object') return this.isList ? 'a list' : 'an object';
    return typeof this.value === 'string' ? quote(this.value) : String(this.value);
  }
}
