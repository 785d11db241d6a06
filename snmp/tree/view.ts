import type { SecurityLevel } from '../credentials.ts';
import { type Oid, startsWith } from '../oid.ts';

/** A set of subtrees. The longest one that holds an OID decides, as in RFC 3415 §2.4.2; between equals, exclusion does. */
export class View {
  static readonly ALL = new View([[]]);
  static readonly NONE = new View([]);

  readonly #subtrees: readonly { readonly prefix: Oid; readonly included: boolean }[];

  constructor(include: readonly Oid[], exclude: readonly Oid[] = []) {
    this.#subtrees = [
      ...exclude.map((prefix) => ({ prefix, included: false })),
      ...include.map((prefix) => ({ prefix, included: true })),
    ].sort((a, b) => b.prefix.length - a.prefix.length);
  }

  contains(oid: Oid): boolean {
    for (const { prefix, included } of this.#subtrees) if (startsWith(oid, prefix)) return included;
    return false;
  }

  /** How much of the subtree at `oid` is in the view. */
  coverage(oid: Oid): 'all' | 'some' | 'none' {
    const whole = this.contains(oid);
    for (const { prefix, included } of this.#subtrees) {
      if (prefix.length <= oid.length) break;
      if (included !== whole && startsWith(prefix, oid)) return 'some';
    }
    return whole ? 'all' : 'none';
  }
}

/** On whose behalf the tree is read or written. */
export interface Principal {
  /** The user's name. Empty for an SNMPv2c community, which is a secret. */
  readonly name: string;
  readonly level: SecurityLevel;
  readonly readView: View;
  readonly writeView: View;
}

/** The agent itself, for its own reads and writes. No request ever acts as it. */
export const LOCAL_PRINCIPAL: Principal = { name: '', level: 'authPriv', readView: View.ALL, writeView: View.ALL };
