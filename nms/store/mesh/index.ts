import type { Database } from '../database.ts';
import { LinkRepository } from './links.ts';
import { OutageRepository } from './outages.ts';
import { RouterRepository } from './routers.ts';
import { SightingRepository } from './sightings.ts';

export interface MeshStore {
  readonly routers: RouterRepository;
  readonly sightings: SightingRepository;
  readonly links: LinkRepository;
  readonly outages: OutageRepository;
}

export function meshStore(db: Database): MeshStore {
  return {
    routers: new RouterRepository(db),
    sightings: new SightingRepository(db),
    links: new LinkRepository(db),
    outages: new OutageRepository(db),
  };
}
