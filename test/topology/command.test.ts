import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, expect, it } from 'vitest';
import { toNetworkGraph } from '../../lab/topology/formats/netjson.ts';
import { generateTopology } from '../../lab/topology/generate.ts';
import { ROOT } from '../support/needs.ts';

const folder = mkdtempSync(join(tmpdir(), 'meshwarden-topology-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function run(name, content, readOutput = text) {
  const path = join(folder, name);
  writeFileSync(path, content);
  const child = spawn(process.execPath, ['dist/cli/main.js', 'topology', path], { cwd: ROOT });
  const [stdout, stderr, [code]] = await Promise.all([
    readOutput(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  return { stdout, stderr: stderr.replaceAll(path, name), code };
}

it('prints a file saved on Windows as NetJSON, with its warnings apart', async () => {
  const source = { nodes: [{ id: 1, name: 'Süd' }], links: [{ source: 1, target: 2, source_tq: 0.5, target_tq: 1 }] };
  const saved = Buffer.from(`\ufeff${JSON.stringify(source, null, 2).replaceAll('\n', '\r\n')}`, 'utf16le');
  const { stdout, stderr, code } = await run('mesh.json', saved);
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    type: 'NetworkGraph',
    nodes: [{ id: '1', label: 'Süd' }, { id: '2' }],
    links: [{ source: '1', target: '2', cost: 2 }],
  });
  expect(stderr).toMatch(/^meshwarden: warning: mesh.json: dangling .*"2"\n$/);
});

it('fails in one line on a broken file', async () => {
  expect(await run('bad.json', '{\n"nodes" []}')).toEqual({
    code: 1,
    stdout: '',
    stderr: 'meshwarden: bad.json: line 2, column 9: not valid JSON: expected ":"\n',
  });
});

it('ends quietly when its reader closes the pipe', async () => {
  const large = JSON.stringify(toNetworkGraph(generateTopology({ routers: 1000, seed: 1 })));
  expect(await run('large.json', large, (stdout) => void stdout.destroy())).toEqual({ code: 0, stderr: '' });
});
