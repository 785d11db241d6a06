/** Who may talk to an engine, and what each may see: RFC 3415's tables, reduced to two views for each name. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { InputError } from '../../core/errors.ts';
import type { CommunityCredentials, UsmCredentials } from '../credentials.ts';
import { sameOctets } from '../octets.ts';
import { type Principal, View } from '../tree/view.ts';
import { UsmUser } from '../usm/user.ts';

/** Served only at the level of its secrets, which is at least authNoPriv unless it is `open`. */
export interface EngineUser extends UsmCredentials {
  /** It may be without secrets. No file can say so: this is for the lab. */
  readonly open?: boolean;
  /** Everything unless given. */
  readonly readView?: View;
  /** Nothing unless given. */
  readonly writeView?: View;
}

/** Never writes. */
export interface EngineCommunity extends CommunityCredentials {
  /** Everything unless given. */
  readonly readView?: View;
}

export interface Account {
  readonly credentials: UsmCredentials;
  /** For the local engine. */
  readonly keys: UsmUser;
  readonly principal: Principal;
}

/** Equal lengths, for a comparison in constant time. */
const fingerprintOf = (community: Uint8Array | string): Uint8Array => createHash('sha256').update(community).digest();

export class Accounts {
  readonly #users: Account[] = [];
  readonly #communities: readonly { readonly fingerprint: Uint8Array; readonly principal: Principal }[];

  constructor(engineId: Uint8Array, users: readonly EngineUser[], communities: readonly EngineCommunity[]) {
    for (const credentials of users) {
      const { user: name, readView = View.ALL, writeView = View.NONE } = credentials;
      const keys = new UsmUser(credentials, engineId);
      const subject = `SNMP user ${JSON.stringify(name)}`;
      if (keys.level === 'noAuthNoPriv' && !credentials.open) {
        throw new InputError(`${subject} needs authPassphrase or authKey`);
      }
      if (this.user(keys.name)) throw new InputError(`${subject} is given twice`);
      this.#users.push({ credentials, keys, principal: { name, level: keys.level, readView, writeView } });
    }
    this.#communities = communities.map(({ community, readView = View.ALL }) => {
      if (community === '') throw new InputError('an SNMP community cannot be empty');
      const principal: Principal = { name: '', level: 'noAuthNoPriv', readView, writeView: View.NONE };
      return { fingerprint: fingerprintOf(community), principal };
    });
  }

  get hasCommunities(): boolean {
    return this.#communities.length > 0;
  }

  user(name: Uint8Array): Account | undefined {
    return this.#users.find(({ keys }) => sameOctets(keys.name, name));
  }

  community(community: Uint8Array): Principal | undefined {
    const given = fingerprintOf(community);
    return this.#communities.find(({ fingerprint }) => timingSafeEqual(fingerprint, given))?.principal;
  }

  principal(user: string): Principal | undefined {
    return this.#users.find(({ principal }) => principal.name === user)?.principal;
  }
}
