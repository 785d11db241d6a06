import type { Database } from '../database.ts';
import { EntryRepository } from './entries.ts';
import { LinkRepository } from './links.ts';
import { OutageRepository } from './outages.ts';
import { Revisions } from './revisions.ts';
import { RouterRepository } from './routers.ts';
import { SightingRepository } from './sightings.ts';
import { StateRepository } from './states.ts';

export interface MeshStore {
  readonly routers: RouterRepository;
  readonly sightings: SightingRepository;
  readonly links: LinkRepository;
  readonly outages: OutageRepository;
  readonly entries: EntryRepository;
  readonly states: StateRepository;
  readonly revisions: Revisions;
}

export function meshStore(db: Database): MeshStore {
  return {
    routers: new RouterRepository(db),
    sightings: new SightingRepository(db),
    links: new LinkRepository(db),
    outages: new OutageRepository(db),
    entries: new EntryRepository(db),
    states: new StateRepository(db),
    revisions: new Revisions(db),
  };
}
