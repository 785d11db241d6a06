import { Address } from '../../core/address.ts';
import { InputError } from '../../core/errors.ts';
import { printable } from '../../core/text.ts';
import { checkCredentials } from '../../snmp/usm/keys.ts';
import type { Context } from '../context.ts';
import type { ImportResult, NewRouter, RouterCredentials, RouterOverrides } from '../http/api.ts';
import type { Mesh } from '../mesh.ts';
import type { RouterRecord } from '../store/mesh/routers.ts';

export interface Entry extends NewRouter {
  /** Where it stands in its file. */
  readonly line?: number;
}

type Entered = ImportResult['routers'][number];

/** Checks and stores what people say about routers. A fault is an InputError, and then nothing is stored. */
export class Registrar {
  readonly #context: Context;
  readonly #mesh: Mesh;

  constructor(context: Context, mesh: Mesh) {
    this.#context = context;
    this.#mesh = mesh;
  }

  preview(entries: readonly Entry[]): Entered[] {
    const { store, settings } = this.#context;
    const previews = entries.map((entry) => {
      try {
        return this.#preview(entry);
      } catch (error) {
        if (!(error instanceof InputError) || entry.line === undefined) throw error;
        throw new InputError(`Line ${entry.line}: ${error.message}`);
      }
    });
    if (store.routers.count() + previews.filter(({ outcome }) => outcome === 'added').length > settings.maxRouters) {
      throw new InputError(`That would make more routers than maxRouters (${settings.maxRouters}).`);
    }
    return previews;
  }

  /** Adds the routers that are new, and updates the others with what is given. */
  enter(entries: readonly Entry[]): Entered[] {
    const previews = this.preview(entries);
    this.#context.store.transaction(() => {
      for (const { address, name, location, credentials } of entries) {
        const id = this.#mesh.inventory.admit(Address.parse(address)) as number;
        this.override(id, { name, location });
        if (credentials) this.setCredentials(id, credentials);
      }
    });
    return previews;
  }

  override(id: number, { name, location }: RouterOverrides): void {
    this.#context.store.entries.override(id, { name: name && cleanName(name), location });
  }

  setCredentials(id: number, credentials: RouterCredentials | undefined): void {
    if (credentials) checkCredentials(credentials);
    this.#context.store.entries.setCredentials(id, credentials);
    this.#mesh.poller.startOver(id);
  }

  replace(router: RouterRecord, address: string): void {
    const { store } = this.#context;
    const { inventory } = this.#mesh;
    this.preview([{ address }]);
    store.transaction(() => {
      const successor = store.routers.byId(inventory.admit(Address.parse(address)) as number) as RouterRecord;
      if (successor.id === router.id)
        throw new InputError(`${address} is ${router.name}'s own address. A device there carries on by itself.`);
      inventory.replace(router, successor);
    });
  }

  #preview({ address: text, name, location, credentials }: Entry): Entered {
    const address = Address.parse(text);
    if (!address.isHost) throw new InputError(`${address} is a network; give the router's own address.`);
    const known = this.#context.store.routers.idOf(address) !== undefined;
    if (!known && !this.#mesh.contacts.mayContact(address)) {
      throw new InputError(`${address} is outside meshPrefixes; add its prefix to the NMS's file first.`);
    }
    if (credentials) checkCredentials(credentials);
    return {
      address: `${address}`,
      name: name === undefined ? null : cleanName(name),
      location: location ?? null,
      ownCredentials: credentials !== undefined,
      outcome: known ? 'updated' : 'added',
    };
  }
}

function cleanName(text: string): string {
  const name = printable(text);
  if (name === '') throw new InputError('A name cannot be blank.');
  return name;
}
