/** The user and the routing table that both agents of snmp-agent.ts serve. */

import { branch, experimental, notAccessible, readOnly, table } from '../../mibs/define.ts';
import { Integer32, OctetString, sized, Unsigned32 } from '../../mibs/syntax.ts';
import type { UsmCredentials } from '../../snmp/credentials.ts';

export const USER: UsmCredentials = { user: 'bench', authPassphrase: 'bench signs', privPassphrase: 'bench hides' };

export const routeTable = table(branch(experimental, 9999, 'bench'), 1, 'routeTable', {
  description: 'Routes.',
  row: 'One route.',
  columns: {
    routeDestination: notAccessible(1, sized(OctetString, 4, 16), 'Where it leads.'),
    routeNextHop: readOnly(2, OctetString, 'The neighbor that it passes.'),
    routeMetric: readOnly(3, Unsigned32, 'What it costs.'),
    routeHops: readOnly(4, Integer32, 'How long it is.'),
  },
  index: (own) => [own.routeDestination],
});

export interface Route {
  readonly destination: Uint8Array;
  readonly nextHop: Uint8Array;
  readonly metric: number;
  readonly hops: number;
}

const NEIGHBORS = Array.from({ length: 9 }, (_, number) => Uint8Array.of(10, 1, 1, 1 + number));

export function routeOf(number: number): Route {
  const destination = Uint8Array.of(10, 0, number / 100, number % 100);
  const nextHop = NEIGHBORS[number % NEIGHBORS.length] as Uint8Array;
  return { destination, nextHop, metric: 1024 + number, hops: 1 + (number % 9) };
}
