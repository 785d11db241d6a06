/** What each command's --help ends with. A test parses every example with the real options. */
import type { Command } from 'commander';

type Example = readonly [purpose: string, words: string];

/** By command; the empty name is the program's own. */
const EXAMPLES: Readonly<Record<string, readonly Example[]>> = {
  '': [
    ['Look around in a simulated mesh', 'demo'],
    ['Prepare a monitor for a real one', 'init wlan0 --watch-only'],
    ['See the neighbors of this router', 'show neighbors'],
  ],
  demo: [
    ['30 routers, some with faults', 'demo'],
    ['A larger mesh in which nothing goes wrong', 'demo --routers 100 --calm'],
    ['Two routers with one address', 'demo --scenario duplicate-address'],
    ['Your own mesh, keeping its history', 'demo --topology netjson.json --data ./demo'],
  ],
  init: [
    ['One monitor beside an existing mesh', 'init wlan0 --watch-only'],
    ['Agents on many routers, as services', 'init wlan0 --nms 10.255.0.1 --mesh 10.255.0.0/16 --dir /etc/meshwarden'],
  ],
  agent: [
    ['Route with every default, and no SNMP', 'agent wlan0 eth1'],
    ['Route and answer SNMP', 'agent --config /etc/meshwarden/agent.yaml'],
  ],
  nms: [['With the file that `init` wrote', 'nms --config nms.yaml']],
  show: [
    ['On a router', 'show neighbors'],
    ["From the NMS's machine", 'show routes --config nms.yaml --agent 10.255.0.7'],
    ['For a script', 'show topology --json'],
  ],
  set: [
    ['Send fewer HELLOs on one radio', 'set helloInterval=4s --interface wlan0'],
    ["Go back to the router's file", 'set helloInterval=file'],
    ["From the NMS's machine", 'set tcInterval=10s --config nms.yaml --agent 10.255.0.7'],
  ],
  keys: [
    ['For a new router', 'keys --config nms.yaml'],
    ['For one that has an engine id', 'keys --config nms.yaml --engine-id 80000000050123456789abcdef'],
  ],
  authority: [
    ['Once for a mesh', 'authority create ./authority'],
    ['Once for each router', 'authority issue ./authority 10.255.0.7 --out roof-7.key'],
  ],
  'authority create': [['Once for a mesh', 'authority create ./authority']],
  'authority issue': [
    ['For a dual-stack router', 'authority issue ./authority 10.255.0.7 fd00:ff::7 --out roof-7.key'],
  ],
  study: [
    ["The thesis's study, into ./study", 'study'],
    ['A first look, in seconds', 'study --routers 10,20 --seeds 3 --duration 60s --no-nms --out quick'],
    ['What speed does to delivery', 'study --routers 30 --speeds 0,5,10,20 --no-nms --out speeds'],
  ],
  backup: [
    ['To a new file', 'backup --config nms.yaml --out before-upgrade.db'],
    ['Into a folder, named by the time', 'backup --config /etc/meshwarden/nms.yaml --out /var/backups'],
  ],
  mibs: [["For Net-SNMP's tools", 'mibs --out ./mibs']],
  topology: [["Convert a community's map", 'topology meshviewer.json']],
};

/** `has` tells whether this copy of the program can run a command. */
export function addExamples(command: Command, has: (name: string) => boolean, path: readonly string[] = []): void {
  const lines = (EXAMPLES[path.join(' ')] ?? [])
    .filter(([, words]) => has(words.split(' ')[0] ?? ''))
    .map(([purpose, words]) => `  # ${purpose}\n  meshwarden ${words}`);
  if (lines.length > 0) command.addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
  for (const child of command.commands) addExamples(child, has, [...path, child.name()]);
}
