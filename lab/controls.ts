import type { Address } from '../core/address.ts';
import { type Random, seededRandom } from '../core/random.ts';
import type { LinkState } from './medium.ts';
import type { Mesh } from './mesh.ts';
import { flap } from './scenario.ts';

type Ends = readonly [a: Address, b: Address];

export interface Faults {
  readonly links: { readonly a: Address; readonly b: Address; readonly state: 'down' | 'flapping' }[];
  readonly stoppedRouters: Address[];
}

/** Long enough for each break to be noticed at the default H_HOLD_TIME. The third comes within a minute. */
const FLAPPING = { downMs: [9000, 12_000], upMs: [8000, 12_000] } as const;

/** What the user of a demo may do to its mesh. Each method throws an InputError for a link or router that is not there. */
export class Controls {
  readonly #mesh: Mesh;
  readonly #random: Random = seededRandom(0, 'controls');
  #flapping: readonly Ends[];

  /** `flapping` are the links that a script is already breaking. */
  constructor(mesh: Mesh, flapping: readonly Ends[] = []) {
    this.#mesh = mesh;
    this.#flapping = flapping;
  }

  setLink(a: Address, b: Address, state: LinkState | 'flapping'): void {
    this.#mesh.setLink(a, b, state === 'flapping' ? 'up' : state);
    this.#flapping = this.#flapping.filter((ends) => !joins(ends, a, b));
    if (state !== 'flapping') return;
    this.#flapping = [...this.#flapping, [a, b]];
    flap(this.#mesh, a, b, FLAPPING, this.#random);
  }

  setRouter(address: Address, state: 'running' | 'stopped'): void {
    if (state === 'running') this.#mesh.start(address);
    else this.#mesh.stop(address);
  }

  faults(): Faults {
    const mesh = this.#mesh;
    const addresses = new Map(mesh.topology.nodes.map(({ id, address }) => [id, address]));
    const links = mesh.topology.links.flatMap((link): Faults['links'] => {
      const [a, b] = [addresses.get(link.a), addresses.get(link.b)] as [Address, Address];
      if (this.#flapping.some((ends) => joins(ends, a, b))) return [{ a, b, state: 'flapping' }];
      return mesh.medium.channel(a, b).state === 'down' ? [{ a, b, state: 'down' }] : [];
    });
    return { links, stoppedRouters: mesh.addresses.filter((address) => !mesh.isRunning(address)) };
  }
}

function joins(ends: Ends, a: Address, b: Address): boolean {
  return ends.includes(a) && ends.includes(b);
}
