const EXAMPLES_SHOWN = 3;

/** Gathers warnings into one line per kind, however often a file repeats a fault. */
export class Warnings {
  readonly #kinds = new Map<string, { count: number; examples: string[] }>();

  add(kind: string, example: string): void {
    const seen = this.#kinds.get(kind) ?? { count: 0, examples: [] };
    this.#kinds.set(kind, seen);
    if (++seen.count <= EXAMPLES_SHOWN) seen.examples.push(example);
  }

  lines(): string[] {
    return [...this.#kinds].map(([kind, { count, examples }]) => {
      const more = count > examples.length ? ` and ${count - examples.length} more` : '';
      return `${kind}: ${examples.join(', ')}${more}`;
    });
  }
}
