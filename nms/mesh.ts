/** The part that knows the mesh: it finds routers, polls them, and tells the other parts through `MeshEvents`. */
import type { DatagramSocket } from '../core/datagram.ts';
import type { Sockets } from '../snmp/client/requester.ts';
import { Collector } from './collect/collector.ts';
import { Recorder } from './collect/recorder.ts';
import type { Context } from './context.ts';
import { Inventory } from './inventory/inventory.ts';
import { LinkTracker } from './inventory/link-tracker.ts';
import { Surveys } from './inventory/surveys.ts';
import { type Part, ROWS_PER_STEP } from './part.ts';
import { Contacts } from './polling/contacts.ts';
import { Notifications } from './polling/notifications.ts';
import { Poller } from './polling/poller.ts';
import { Silences } from './polling/silences.ts';

export interface Mesh extends Part {
  readonly inventory: Inventory;
  readonly contacts: Contacts;
  readonly poller: Poller;
  readonly notifications: Notifications;
}

export function createMesh(context: Context, sockets: Sockets, notificationSockets: readonly DatagramSocket[]): Mesh {
  const { store, clock, settings } = context;
  const links = new LinkTracker(context);
  const silences = new Silences(context);
  const inventory = new Inventory(context, links, (id) => silences.missesOf(id));
  const surveys = new Surveys(context, inventory, links);
  const contacts = new Contacts(context, sockets);
  const recorder = new Recorder(context, { inventory, surveys, links });
  const collector = new Collector(clock, settings.pollIntervalMs);
  const poller = new Poller(context, { inventory, links, surveys, silences, contacts, collector, recorder });
  const notifications = new Notifications(context, { inventory, contacts, poller });
  return {
    inventory,
    contacts,
    poller,
    notifications,
    start() {
      poller.start();
      surveys.start();
      notifications.start(notificationSockets);
    },
    stop() {
      notifications.stop();
      return poller.stop();
    },
    *prune() {
      const beforeMs = clock.wallTime() - settings.retention.eventsMs;
      for (const id of store.routers.ids()) {
        while (store.outages.prune(id, beforeMs, ROWS_PER_STEP) > 0) yield;
        store.sightings.pruneAdjacencies(id, beforeMs);
        store.states.prune(id, beforeMs);
        store.links.prune(id, beforeMs);
        yield;
      }
      // One that has had a history goes only with the last of it.
      const departed = store.routers.departed(Math.min(beforeMs, clock.wallTime() - settings.retention.dailyMs));
      for (const id of [...store.routers.forgotten(beforeMs), ...departed]) {
        if (!inventory.isSeed(id)) inventory.remove(id);
      }
    },
  };
}
