import { InputError } from '../core/errors.ts';
import { toNetworkGraph } from '../lab/topology/formats/netjson.ts';
import { readTopologyFile } from '../lab/topology/read.ts';

export async function printTopology(path: string): Promise<void> {
  const { topology, warnings } = readTopologyFile(path);
  for (const warning of warnings) await write(process.stderr, `meshwarden: warning: ${path}: ${warning}\n`);
  await write(process.stdout, `${JSON.stringify(toNetworkGraph(topology), undefined, 2)}\n`);
}

/** A reader that has seen enough, like `head`, closes the pipe. That is no fault; a full disk is. */
function write(stream: NodeJS.WriteStream, text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    stream.once('error', () => {});
    stream.write(text, (error) => {
      if (!error || (error as NodeJS.ErrnoException).code === 'EPIPE') resolve();
      else reject(new InputError(`cannot write the output: ${error.message}`));
    });
  });
}
