/** The agent that snmp-agent.ts measures, in a process of its own. Arguments: rows, and route changes per second. */
import { Address } from '../../core/address.ts';
import { systemClock } from '../../core/clock.ts';
import { randomBelow, seededRandom } from '../../core/random.ts';
import { bindUdp } from '../../core/udp.ts';
import { sysUpTime } from '../../mibs/snmpv2.ts';
import { SnmpEngine } from '../../snmp/engine/engine.ts';
import { newEngineId } from '../../snmp/engine/identity.ts';
import { bindEngineObjects } from '../../snmp/engine/objects.ts';
import { serveTree } from '../../snmp/engine/responder.ts';
import { TrackedRows } from '../../snmp/tree/rows.ts';
import { MibTree } from '../../snmp/tree/tree.ts';
import { type Route, routeOf, routeTable, USER } from './snmp-agent-table.ts';

if (!process.send) throw new Error('run bench/snmp-agent.ts, which starts this');

const [rowCount = 0, changesPerSecond = 0] = process.argv.slice(2).map(Number);
const routes = Array.from({ length: rowCount }, (_, number) => routeOf(number));
const rows = new TrackedRows(routeTable, (route: Route) => [route.destination], routes);

const tree = new MibTree();
tree.scalar(sysUpTime, () => systemClock.now() / 10);
tree.table(routeTable, {
  rows,
  columns: {
    routeNextHop: (route) => route.nextHop,
    routeMetric: (route) => route.metric,
    routeHops: (route) => route.hops,
  },
});
const engine = new SnmpEngine({ id: newEngineId(), boots: 1, clock: systemClock, users: [USER] });
serveTree(engine, tree);
bindEngineObjects(tree, engine);

// Ten recalculations a second, each of which removes some routes and adds them anew.
const random = seededRandom(1);
setInterval(() => {
  for (let count = 0; count < changesPerSecond / 10; count++) {
    const number = randomBelow(random, rowCount);
    const route = routeOf(number);
    rows.delete(routes[number] as Route);
    rows.add(route);
    routes[number] = route;
  }
}, 100);

const socket = await bindUdp({ address: Address.parse('127.0.0.1'), port: 0 });
engine.listen(socket);
process.once('disconnect', () => process.exit());
process.send(socket.local.port);
