import { toNetworkGraph } from '../lab/topology/formats/netjson.ts';
import { readTopologyFile } from '../lab/topology/read.ts';
import { write } from './output.ts';

export async function printTopology(path: string): Promise<void> {
  const { topology, warnings } = readTopologyFile(path);
  for (const warning of warnings) await write(process.stderr, `meshwarden: warning: ${path}: ${warning}\n`);
  await write(process.stdout, `${JSON.stringify(toNetworkGraph(topology), undefined, 2)}\n`);
}
