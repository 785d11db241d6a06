/** A fixture is what one version left on disk, and what it answered about it. Vitest is not needed here. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileStore } from '../../agent/state-file.ts';
import { Address } from '../../core/address.ts';
import { AgentMesh, SNMP_PORT } from '../../lab/agents.ts';
import { VirtualClock } from '../../lab/virtual-clock.ts';
import { readSettings } from '../../nms/changes/parameters.ts';
import { createNms } from '../../nms/nms.ts';
import { SnmpClient } from '../../snmp/client/client.ts';
import { at, meshOf, settle } from '../support/lab.ts';

export const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));
export const TOKEN = 'the-admin-token-of-the-fixtures';
export const PASSWORD = 'the password of the fixtures';
export const CREDENTIALS = { user: 'nms', authPassphrase: 'fixture-auth', privPassphrase: 'fixture-priv' };

/** A lab mesh and an NMS, which does not poll yet, with all their state in `folder`. */
export async function open(folder: string, wallMs: number) {
  const clock = new VirtualClock(wallMs);
  const mesh = new AgentMesh({
    clock,
    topology: meshOf('1-2 1-3 2-3 3-4'),
    seed: 1,
    home: at(1),
    credentials: CREDENTIALS,
    storeFor: (address) => fileStore(join(folder, 'agents', `${address}`)),
  });
  const nms = await createNms({
    clock,
    sockets: { ipv4: mesh.bind(at(1), 50_161) },
    settings: {
      dataDir: folder,
      token: TOKEN,
      seeds: [at(1)],
      meshPrefixes: [Address.parse('10.0.0.0/24')],
      pollIntervalMs: 15_000,
      snmp: CREDENTIALS,
    },
  });
  const client = new SnmpClient({ clock, sockets: { ipv4: mesh.bind(at(1), 50_162) } });

  const send = (method: string, route: string, payload?: object, headers?: object) =>
    nms.app.inject({ method, url: `/api/v1${route}`, payload, headers: headers ?? bearer(TOKEN) });
  const bodyOf = (reply: Awaited<ReturnType<typeof send>>) => {
    assert.ok(reply.statusCode < 300, `${reply.raw.req.url}: ${reply.body}`);
    return reply.body && reply.json();
  };
  const agent = (n: number) =>
    client.target({ endpoint: { address: at(n), port: SNMP_PORT }, credentials: CREDENTIALS });
  return {
    clock,
    mesh,
    nms,
    send,
    agent,
    /** In no time. */
    api: async (route: string, method = 'GET', payload?: object) => bodyOf(await send(method, route, payload)),
    /** For a request that waits for the mesh. */
    post: async (route: string, payload?: object) => bodyOf(await settle(clock, send('POST', route, payload))),
    run: (seconds: number) => clock.runForAsync(seconds * 1000, 50),
    parametersOf: (n: number) => settle(clock, readSettings(agent(n))),
    async close() {
      client.close();
      await nms.stop();
      mesh.close();
    },
  };
}

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

export type World = Awaited<ReturnType<typeof open>>;
